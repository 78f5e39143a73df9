/* Draws the boundaries of clusters anew from their points. Where clusters overlap, a few neighbours
 * say little about a point, and the clusters' shapes say more. */
#pragma once

#include <stdint.h>

#include "core/base/matrix.h"
#include "core/base/task.h"

typedef struct {
    const Matrix *points;
    const double *weights; /* a point; NULL weighs each 1 */
    size_t clusters;
    int32_t *labels; /* a point; no cluster is empty */
} Drawing;

/* Creates the weighted mean of each cluster. */
bool drawing_centers(const Drawing *drawing, Matrix *centers, Error *error);

/* If a cluster would end up empty, each leaves the labels as they were, and `drawn` is false. */
bool redraw_by_means(const Drawing *drawing, bool *drawn, Task *task);

/* `certainty` gets the probability of each label that it draws, and may be NULL. */
bool redraw_by_mixture(const Drawing *drawing, size_t rounds, float *certainty, bool *drawn,
                       Task *task);
