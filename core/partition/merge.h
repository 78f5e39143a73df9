/* Merges the clusters of a cut, each time the pair that improves it most. */
#pragma once

#include "core/partition/cut.h"

/* What a cut costs: its normalised cut, plus `balance` times a penalty on unequal volumes. */
double cut_cost(const Cut *cut, double balance);

/* Merges a measured cut down to `clusters`, and leaves it measured. The aim is cut_cost, or
 * modularity if the cut has a resolution. Cubic in the clusters. */
bool cut_merge(Cut *cut, Network network, size_t clusters, double balance, Task *task);
