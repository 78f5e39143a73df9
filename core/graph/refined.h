/* The refined k-nearest-neighbour graph (Alshammari, Stavrakakis and Takatsuka, 2021).
 *
 * A point lists neighbours until their mean distance passes the mean plus one deviation of its
 * first `baseline`. An edge stays if both ends list it. */
#pragma once

#include "core/base/graph.h"
#include "core/base/matrix.h"
#include "core/base/options.h"
#include "core/base/task.h"
#include "core/graph/stats.h"

typedef struct {
    size_t baseline, k_max; /* both are at least 1, and are cut to the number of other points */
    size_t keep_at_least;   /* lists hold this many neighbours even where k is smaller */
    NeighborMode mode;
} RefineRule;

/* Each node's nearest neighbours. Nodes are the points, reordered so that near ones are close. */
typedef struct {
    Graph lists;           /* directed, nearest first, ties in row order; weights are distances */
    uint32_t *row_of_node; /* which of the points a node is */
    uint32_t *k;           /* how much of its list the rule keeps */
    float *sigma;          /* its distance to the baseline-th neighbour */
    size_t k_max;          /* as cut to the number of other points */
    bool approximate;
    double recall;
} Neighborhoods;

/* Searches two or more points, whose values are finite and of ordinary size. A list holds the most
 * of k, the baseline and `keep_at_least`, or all the other points if they are fewer.
 *
 * A point with more than k_max equal points in earlier rows would list k_max of them, and nobody
 * lists it. To save that room its k is only the baseline, though the statistics count k_max. */
bool neighborhoods_find(const Matrix *points, RefineRule rule, Neighborhoods *found, Task *task);
void neighborhoods_free(Neighborhoods *found);

/* An estimate of the bytes that neighborhoods_find and refined_graph hold at their peak. */
size_t neighborhoods_memory(size_t rows, size_t cols, RefineRule rule);

/* The rule itself, on `count` ascending distances: how many to keep, or 0 if it asks for more. */
size_t refined_count(const double *distances, size_t count, size_t baseline);

/* exp(-distance^2 / (sigma_a sigma_b)), but never 0 or NaN. */
float refined_weight(float distance, float sigma_a, float sigma_b);

/* The mutual graph over the nodes, with refined weights and every statistic but the cut weight. A
 * node's edges are in the order of its list. */
bool refined_graph(const Neighborhoods *found, Graph *mutual, GraphStats *stats, Task *task);
