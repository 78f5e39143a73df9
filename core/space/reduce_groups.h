/* Gives nodes to small groups that lie apart, of which a sample holds too few rows or none. */
#pragma once

#include "core/neighbors/router.h"
#include "core/space/reduce.h"
#include "core/space/reduce_blocks.h"

enum { EXTRA_NODES_DIVISOR = 8 };

/* All the rows, routed to a sample of them. */
typedef struct {
    Rows rows;
    Reduction *reduction; /* without masses */
    Router router;
    double *lots;     /* a row */
    float *distances; /* a row: from its node */
} Cover;

/* Adds at most `room` nodes, and routes the rows around them again. Overwrites the lots and the
 * distances. */
bool cover_small_groups(Cover *cover, size_t room, Task *task);
