/* The pairs from which a Siamese network learns a distance (Alshammari, Stavrakakis and Takatsuka,
 * 2021): a point and its refined neighbours are alike, and as many farther neighbours are not. */
#pragma once

#include "core/base/task.h"
#include "core/methods/clustering.h"

typedef struct {
    uint32_t anchor, other;
} Pair;

/* Each list is in the order of its anchors. Among very few points there are fewer negatives. */
typedef struct {
    Pair *positive, *negative;
    size_t positive_count, negative_count;
} Pairs;

/* Pairs among two or more points, of which point i has k[i] refined neighbours. Its negatives are
 * the farthest of its `k_max` nearest, or the next k[i] if those would overlap the positives. With
 * `fixed_neighbors` set, it has that many positives instead, and its negatives are drawn from the
 * other points by `seed`. On failure `pairs` is empty. */
bool pairs_find(const Matrix *points, const uint32_t *k, const Options *options, Pairs *pairs,
                Task *task);

/* Drops each positive pair whose other end does not list its anchor. */
bool pairs_keep_mutual(Pairs *pairs, size_t points, Error *error);

/* The pairs of a finished clustering, as indices of its rows, in the order of their anchors. Rows
 * that share a node appear as the first of them. This runs an exact search for `k_max` neighbours
 * of every point. An asc clustering has no pairs, and gives ERROR_CONFLICT. */
bool pairs_of_clustering(const Clustering *clustering, Pairs *pairs, Task *task);

/* An upper estimate of the bytes that pairs_of_clustering() holds at its peak. */
size_t pairs_memory(const Clustering *clustering);

/* The bytes that pairs_find() holds beside its pairs and its search index. */
size_t pairs_search_memory(void);

void pairs_free(Pairs *pairs);
