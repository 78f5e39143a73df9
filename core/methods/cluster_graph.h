/* Clusters a graph that the user brings, by the default method from its proposals on. */
#pragma once

#include "core/methods/clustering.h"

/* The graph is symmetric, with finite weights above 0 and no loops; a node may have no edges. Each
 * node is one row of the result, which gets a copy of the graph, and points without columns. On
 * failure the result is empty. */
bool cluster_graph(const Graph *graph, const Options *options, Clustering *result, Task *task);
