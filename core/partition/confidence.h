/* How far each node's label can be trusted, and which nodes belong to no cluster. */
#pragma once

#include "core/base/graph.h"
#include "core/base/task.h"

typedef struct {
    const Graph *graph;
    const int32_t *labels; /* a node */
    size_t clusters;
    const float *spacings;  /* a node: the mean distance to its nearest neighbours, above 0 */
    const float *certainty; /* a node: a model's probability for its label; may be NULL */
} Partition;

/* Fills one of each a node. Confidence falls near a boundary and where a node is more spread out
 * than its cluster's median one. An outlier is far more spread out. */
bool confidence_measure(const Partition *partition, float *confidence, bool *outliers, Task *task);

/* Only this many of a node's first edges bear on confidence_recut. */
enum { RECUT_NEIGHBORS = 16 };

/* How the share of each node's neighbours that are in its cluster changes from the labels of the
 * `answer` to those of another `cut`. The confidence at that cut is the answer's times this factor,
 * and at most 1. */
void confidence_recut(const Graph *graph, const int32_t *answer, const int32_t *cut, float *factors,
                      const Task *task);
