/* The second half of the default method: a spectral cut, made on a coarse copy of a large graph and
 * carried back up. */
#pragma once

#include "core/methods/auto_graph.h"
#include "core/partition/cut.h"

/* Gives a measured cut of the mended graph, and fills the result's `clusters`, `alternatives`,
 * eigenvalues and embedding. `has_strays` says that fragments were put into far clusters. */
bool auto_cut(Clustering *result, const AutoGraph *built, Cut *cut, bool *has_strays, Task *task);

/* The bytes that the eigensolver and k-means hold. */
size_t auto_cut_memory(size_t rows, const Options *used);
