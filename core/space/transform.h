/* Turns rows in the user's units into points of ordinary size. */
#pragma once

#include "core/base/matrix.h"
#include "core/base/options.h"
#include "core/base/task.h"

/* How a row becomes a point: x * gain - center, times factor, and then scaled to unit length if
 * `unit_length`. The gain is a power of two that brings a column of extreme values into a range
 * where squares neither overflow nor vanish. */
typedef struct {
    size_t cols;
    double *gain, *center, *factor; /* one a column */
    bool unit_length;
} Transform;

/* Each column's extremes. */
typedef struct {
    double *lowest, *highest;
} Ranges;

static const double COORDINATE_MAX = 1e15;

/* Keeps a coordinate so small that sums of squares fit single precision. Adding 0 turns -0 into 0,
 * so that equal points have equal bytes. */
static inline double bounded(double value) {
    value = value < COORDINATE_MAX ? value : COORDINATE_MAX;
    return (value > -COORDINATE_MAX ? value : -COORDINATE_MAX) + 0.0;
}

/* The gain for values of up to this magnitude. */
double gain_for(double magnitude);

/* Fits to a sample of a table, with the ranges of the whole. SCALE_AUTO is replaced by the scale
 * that was chosen. SCALE_NONE only shifts where that is exact and scales by a power of two, so that
 * tied distances stay tied. A constant column becomes zeros, unless it bears on a cosine. */
bool transform_fit(const Matrix *rows, Ranges ranges, Scale *scale, Metric metric,
                   Transform *transform, Task *task);

/* Needs freeing even if it fails. */
bool transform_create_identity(Transform *transform, size_t cols, bool unit_length, Error *error);

/* The point is finite however far the row lies from the fitted ones. The two may be the same. */
void transform_row(const Transform *transform, const double *row, double *point);

/* Shifts and scales distinct points, and the Euclidean SCALE_NONE transform that made them, so that
 * the first few lie around the origin at a distance of 1. The geometry stays, and later rounding no
 * longer depends on the table's origin or unit. */
bool transform_anchor(Transform *transform, Matrix *points, Task *task);

void transform_free(Transform *transform);
