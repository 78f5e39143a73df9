/* method=paper: spectral clustering of the refined graph as Alshammari, Stavrakakis and Takatsuka
 * (2021) describe it. */
#pragma once

#include "core/methods/steps.h"

bool cluster_paper(Clustering *result, Task *task);

/* The refined graph at the baseline that `used` holds, with `k`, `sigma` and `stats`. */
bool paper_graph(Clustering *result, Task *task);

/* The steps after the graph. From `graph`, `stats` and `points` it fills the spectrum, `clusters`
 * and `node_labels`. */
bool paper_partition(Clustering *result, Task *task);

/* The bytes that the method holds at its peak, beside the points and the neighbour search. */
size_t paper_memory(size_t rows, const Options *used);
