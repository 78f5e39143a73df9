/* How crowded the data is around each node. */
#pragma once

#include "core/base/graph.h"
#include "core/base/task.h"

/* Fills each node's spacing: the mean distance to its `neighbors` nearest, which its list must
 * hold. With `masses`, a neighbourhood of more rows counts as that much more crowded in the node's
 * intrinsic dimension. A spacing is above 0. */
void spacings_find(const Graph *lists, size_t neighbors, const double *masses,
                   const float *dimensions, float *spacings, const Task *task);
