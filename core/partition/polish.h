/* Where clusters overlap, a few neighbours say little about a point, and the clusters' shapes say
 * more. So a mixture of ellipsoids, started from the cut, redraws the boundaries for as long as the
 * graph does not object: on rings or ribbons its first step already cuts far more weight. */
#pragma once

#include "core/base/matrix.h"
#include "core/partition/cut.h"

/* Polishes a measured cut of `graph`, whose nodes are the points. `copies` counts the rows of each,
 * or is NULL. If the mixture is heeded, `certainty` is created with its probability for each node's
 * label; otherwise it stays NULL. */
bool cut_polish(Cut *cut, const Graph *graph, const Matrix *points, const uint32_t *copies,
                double dimension, float **certainty, Task *task);
