/* The default method from the graph on: proposals, the answer, its tree, and labels for the rows.
 */
#pragma once

#include "core/methods/clustering.h"
#include "core/partition/sketch.h"

/* `result` has its mutual graph, rows and masses. `spacings` has each node's mean distance to its
 * nearest neighbours, or anything else above 0 that grows as a node is more remote. */
bool auto_partition(Clustering *result, const DataGraph *data, const float *spacings, Task *task);
