/* The intrinsic dimension of a set of points: in how many directions it spreads around a point,
 * whatever its number of columns. */
#pragma once

#include "core/base/graph.h"
#include "core/base/matrix.h"
#include "core/base/task.h"

enum { DIMENSION_SAMPLE = 400 };

/* Every dimension is at least 1. */
typedef struct {
    double overall;
    double reach; /* how far a typical point has to look for 15 neighbours */
    size_t sampled;
    float around[DIMENSION_SAMPLE]; /* a sampled point: the dimension of its part of the data */
} Dimension;

/* The estimator of Levina and Bickel (2004), pooled as MacKay and Ghahramani (2005) advise, on an
 * even sample of two or more distinct points. The sample is small on purpose: the dimension is that
 * of the clusters, and not of the noise around each point. The reach is scaled down from the
 * sample's to that of all the points. */
bool dimension_measure(const Matrix *points, Dimension *dimension, Task *task);

/* Gives each node of a graph over those points the dimension around the sampled point that is
 * fewest edges away, or the overall one if none can be reached. */
bool dimension_spread(const Dimension *dimension, const Graph *graph, const uint32_t *row_of_node,
                      float *of_node, Task *task);

/* 1 on a line or a plane, and near 0 among many dimensions. Where data is flat a gap between points
 * is telling; elsewhere all points are about equally far apart, and the number of edges says more.
 */
static inline double flatness(double dimension) {
    return dimension > 2 ? 4 / (dimension * dimension) : 1;
}
