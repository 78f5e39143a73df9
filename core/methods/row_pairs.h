/* The Siamese pairs of a finished clustering. */
#pragma once

#include "core/learn/pairs.h"
#include "core/methods/clustering.h"

/* The pairs as indices of its rows, in the order of their anchors. Rows
 * that share a node appear as the first of them. This runs an exact search for `k_max` neighbours
 * of every point. An asc clustering has no pairs, and gives ERROR_CONFLICT. */
bool pairs_of_clustering(const Clustering *clustering, Pairs *pairs, Task *task);
