/* Merges the nodes of the data's graph until few enough are left to search among. */
#pragma once

#include "core/graph/coarsen.h"
#include "core/partition/sketch.h"

/* Leaves at most about `nodes`, and makes no level if the graph is no larger. */
bool shrink(const DataGraph *data, size_t nodes, Hierarchy *hierarchy, Task *task);

Network coarsest_network(const Hierarchy *hierarchy, const Graph *finest);
