/* The pairs from which a Siamese network learns a distance (Alshammari, Stavrakakis and Takatsuka,
 * 2021): a point and its refined neighbours are alike, and as many farther neighbours are not. */
#pragma once

#include "core/base/matrix.h"
#include "core/base/options.h"
#include "core/base/task.h"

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

/* The bytes that pairs_find() holds beside its pairs and its search index. */
size_t pairs_search_memory(void);

void pairs_free(Pairs *pairs);
