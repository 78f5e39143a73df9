/* The cells that a batch of queries may meet. */
#pragma once

#include "core/neighbors/cells.h"

typedef struct {
    size_t count;
    uint32_t *cells; /* ascending; none is empty */
    uint32_t *sizes;
    Shifted centers; /* around the origin */
} Vicinity;

/* If the batch names its nodes, these are the cells around theirs, which hold many times the
 * budget. Otherwise they are all. Needs freeing even if it fails. */
bool vicinity_create(const Cells *cells, const Batch *batch, size_t budget, Vicinity *vicinity,
                     Error *error);
void vicinity_free(Vicinity *vicinity);
