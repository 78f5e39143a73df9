/* Takes light edges out of a dense graph, and keeps the expected weight of every cut. */
#pragma once

#include "core/base/graph.h"
#include "core/base/task.h"

/* An edge stays as it is if it has 1 / `edges` of the degree of one of its ends. A lighter one is
 * raised to that weight or dropped, by a lot that its ends decide. So a node keeps about `edges` to
 * twice as many, and the graph stays symmetric. */
bool graph_thin(const Graph *graph, double edges, Graph *thin, Task *task);
