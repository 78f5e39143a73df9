/* The intrinsic dimension of a set of points: in how many directions it spreads around a typical
 * point, whatever its number of columns. */
#pragma once

#include "core/base/matrix.h"
#include "core/base/task.h"

typedef struct {
    double dimension; /* at least 1 */
    double reach;     /* how far a typical point has to look for 15 neighbours */
} Texture;

/* The estimator of Levina and Bickel (2004), pooled as MacKay and Ghahramani (2005) advise, on an
 * even sample of two or more distinct points. The sample is small on purpose: the dimension is that
 * of the clusters, and not of the noise around each point. The reach is scaled down from the
 * sample's to that of all the points. */
bool texture_measure(const Matrix *points, Texture *texture, Task *task);

/* A setting that depends on the dimension: its value for lines and sheets, and the value that it
 * nears as the dimension grows. Both are above 0. */
typedef struct {
    double flat, solid;
} Blend;

/* (2 / dimension)^2, and at most 1. Among few dimensions a gap between points is telling; among
 * many, all points are about equally far apart, and the number of edges says more. */
double flatness(double dimension);

/* The geometric mean of the two values, weighted by flatness. */
double blend(Blend setting, double dimension);
