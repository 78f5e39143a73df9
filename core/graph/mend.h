/* The graph that the default method cuts: the mutual graph, mended and weighed anew.
 *
 * The mutual filter breaks off small fragments, each of which would take a cluster. So a faint edge
 * joins every pair where only one end lists the other. */
#pragma once

#include "core/graph/edge_ends.h"

/* `mutual` and `ends` were made from `found`. */
bool graph_mend(const Neighborhoods *found, const Graph *mutual, const EdgeEnd *ends, Graph *mended,
                Task *task);
