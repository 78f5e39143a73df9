/* The last step of a job that was reduced: the borders between its clusters, row by row. */
#pragma once

#include "core/methods/clustering.h"
#include "core/space/reduce_blocks.h"

/* Where clusters touch, gives each row the node that a prediction would, and counts the masses,
 * labels, sizes and confidence again. The rows stay as they are if sizes are limited, since moving
 * them could break the limits. `rows` are those that were clustered. */
bool clustering_refine_rows(Clustering *result, const Rows *rows, Task *task);
