/* Cheap ways to cut a sketch. Each adds what it finds to the proposals. Nothing is random. */
#pragma once

#include "core/partition/merge.h"
#include "core/tree/proposals.h"

bool propose_components(Proposals *proposals, Task *task);

/* Does nothing if the spectrum is too short, or the graph has more components. */
bool propose_spectral(Proposals *proposals, size_t clusters, Task *task);

/* Louvain's method. `found` is its number of communities. */
bool propose_communities(Proposals *proposals, double resolution, bool careful, size_t *found,
                         Task *task);

/* These merge the clusters of `finer`, or the sketch's nodes if that is NULL. The first proposes
 * every step from `most` clusters down to `least`, and the steps after which merging suddenly costs
 * more. The second proposes one step, with its boundaries improved. */
bool propose_chain(Proposals *proposals, const Proposal *finer, MergeRule rule, size_t least,
                   size_t most, Task *task);
bool propose_merged(Proposals *proposals, const Proposal *finer, MergeRule rule, size_t clusters,
                    Task *task);

/* These do nothing without coordinates. */
bool propose_means(Proposals *proposals, size_t clusters, uint64_t seed, Task *task);
bool propose_redrawn(Proposals *proposals, const Proposal *start, Drawer drawer, Task *task);
