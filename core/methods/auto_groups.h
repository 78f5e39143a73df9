/* What the default method does about groups of points that lie apart from the rest. `network` is
 * the coarsest level, and the result's `embedding_row` holds each point's node on it. */
#pragma once

#include "core/graph/components.h"
#include "core/methods/auto_graph.h"
#include "core/partition/cut.h"

/* Gives a measured cut of a network that has more components than `clusters`, with a warning. */
bool auto_join_components(Clustering *result, const AutoGraph *built, Network network,
                          const Components *components, size_t clusters, Cut *cut, Task *task);

/* Every eigenvalue of such a network is 0, and the indicators of the lifted cut serve as vectors.
 */
bool auto_take_indicators(Clustering *result, const Cut *cut, Error *error);

/* May leave the cut with more clusters than the result is to have (core/partition/fragments.h). */
bool auto_split_for_fragments(const Clustering *result, const AutoGraph *built, Network network,
                              Cut *cut, Task *task);

/* Brings the lifted cut back to that number. */
bool auto_join_smallest(const Clustering *result, const AutoGraph *built, Cut *cut, Task *task);
