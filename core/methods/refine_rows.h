/* The last step of a job that was reduced: the borders between its clusters, row by row. */
#pragma once

#include "core/methods/clustering.h"

/* Where clusters touch, gives each row the node that a prediction would, and counts the masses,
 * labels, sizes and confidence again. The rows stay as they are if sizes are limited, since moving
 * them could break the limits. `data` is what was clustered. */
bool clustering_refine_rows(Clustering *result, const Dataset *data, Task *task);
