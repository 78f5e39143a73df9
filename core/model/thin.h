/* Picks few points that label all the others as they were labelled: a sample, and then the points
 * that it gets wrong (the condensed nearest neighbour rule; Hart, 1968). */
#pragma once

#include <stdint.h>

#include "core/base/matrix.h"
#include "core/base/task.h"

typedef struct {
    size_t count;
    uint32_t *picked;  /* which of the points each is */
    uint32_t *nearest; /* a point: its nearest among those picked */
    double *distances; /* a point: to that one */
} Thinned;

/* Picks at most `most` of more points than that. Free the result also on failure. */
bool thin_points(const Matrix *points, const int32_t *labels, size_t most, Thinned *thinned,
                 Task *task);
void thinned_free(Thinned *thinned);
