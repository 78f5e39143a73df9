/* The default method: the refined graph, several proposals, one score, and a tree.
 * docs/methods.md explains each step. Time and memory are linear in the edges. */
#pragma once

#include "core/methods/auto_graph.h"

/* A `baseline` or `k_max` of 0 is replaced by the one that was chosen. */
bool cluster_auto(Clustering *result, Task *task);

/* The bytes that it holds beside the neighbour lists and the mutual graph. */
size_t auto_memory(size_t rows, const Options *used);
