#include "core/space/transform.h"

#include <float.h>
#include <math.h>

#include "core/base/memory.h"
#include "core/base/rows.h"
#include "core/base/select.h"
#include "core/space/columns.h"
#include "core/space/units.h"

/* Values between 2 to the minus this and 2 to this need no gain. */
enum { ORDINARY_EXPONENT = 20, GAIN_EXPONENT_MAX = 1000 };
/* Enough that their medians are not those of outliers. */
enum { ANCHOR_POINTS = 9 };

/* A column this many times as far from 0 as it is wide is shifted, which is then exact. */
static const double FAR_FROM_ZERO = 1024;
/* A range counts as no more than this many times that of the middle 98% of the values. */
static const double OUTLIER_STRETCH = 3;

double gain_for(double magnitude) {
    int exponent = magnitude > 0 ? ilogb(magnitude) : 0;
    return abs(exponent) <= ORDINARY_EXPONENT ? 1
                                              : ldexp(1, (int)fmin(-exponent, GAIN_EXPONENT_MAX));
}

static double magnitude_about(Ranges ranges, size_t col, double origin) {
    return fmax(fabs(ranges.lowest[col] - origin), fabs(ranges.highest[col] - origin));
}

/* A cosine compares directions, which scaling the columns would change. */
static bool choose_scale(const Matrix *rows, Ranges ranges, Metric metric, Scale *scale,
                         Task *task) {
    bool differ = false;
    bool ok =
        metric == METRIC_COSINE || units_differ(rows, ranges.lowest, ranges.highest, &differ, task);
    *scale = differ ? SCALE_RANGE : SCALE_NONE;
    return ok;
}

/* One gain for all columns. A cosine depends on the origin, so nothing is shifted for it. */
static void fit_unscaled(Ranges ranges, Transform *transform) {
    double magnitude = 0;
    for (size_t col = 0; col < transform->cols; col++) {
        double lowest = ranges.lowest[col], width = ranges.highest[col] - lowest;
        bool shifted = !transform->unit_length && fabs(lowest) / FAR_FROM_ZERO > width;
        transform->center[col] = shifted ? lowest : 0;
        transform->factor[col] = width > 0 || transform->unit_length;
        magnitude = fmax(magnitude, magnitude_about(ranges, col, transform->center[col]));
    }
    for (size_t col = 0; col < transform->cols; col++) {
        transform->gain[col] = transform->factor[col] > 0 ? gain_for(magnitude) : 1;
        transform->center[col] *= transform->gain[col];
    }
}

/* `inner` is the width of the middle of a column's values, which is 0 where they are all equal. */
static double unit_of(Scale scale, double deviation, double range, double inner) {
    if (scale == SCALE_RANGE)
        return inner >= DBL_MIN ? fmin(range, OUTLIER_STRETCH * inner) : range;
    return inner >= DBL_MIN ? inner : deviation >= DBL_MIN ? deviation : range;
}

static bool fit_scaled(const Matrix *rows, Ranges ranges, Scale scale, Transform *transform,
                       Task *task) {
    double *gain = transform->gain, *deviation = transform->factor, *inner = NULL;
    size_t trimmed = scale == SCALE_ROBUST ? (rows->rows - 1) / 4
                                           : size_min(rows->rows / 100 + 1, (rows->rows - 1) / 4);
    for (size_t col = 0; col < rows->cols; col++)
        gain[col] = gain_for(magnitude_about(ranges, col, 0));
    bool ok = NEW_ZEROED(inner, rows->cols, &task->error) &&
              columns_deviation(rows, gain, transform->center, deviation, task) &&
              (scale == SCALE_STANDARD ||
               columns_middle(rows, gain, trimmed, transform->center, inner, task));
    for (size_t col = 0; ok && col < rows->cols; col++) {
        double range = ranges.highest[col] * gain[col] - ranges.lowest[col] * gain[col];
        double unit = unit_of(scale, deviation[col], range, inner[col]);
        transform->factor[col] = unit >= DBL_MIN ? 1 / unit : 0;
    }
    free(inner);
    return ok;
}

bool transform_fit(const Matrix *rows, Ranges ranges, Scale *scale, Metric metric,
                   Transform *transform, Task *task) {
    Error *error = &task->error;
    size_t cols = rows->cols;
    *transform = (Transform){.cols = cols, .unit_length = metric == METRIC_COSINE};
    bool ok = NEW(transform->gain, cols, error) && NEW(transform->center, cols, error) &&
              NEW(transform->factor, cols, error);
    if (ok && *scale == SCALE_AUTO)
        ok = choose_scale(rows, ranges, metric, scale, task);
    if (ok && *scale == SCALE_NONE)
        fit_unscaled(ranges, transform);
    else if (ok)
        ok = fit_scaled(rows, ranges, *scale, transform, task);
    if (!ok)
        transform_free(transform);
    return ok;
}

bool transform_create_identity(Transform *transform, size_t cols, bool unit_length, Error *error) {
    *transform = (Transform){.cols = cols, .unit_length = unit_length};
    if (!NEW(transform->gain, cols, error) || !NEW_ZEROED(transform->center, cols, error) ||
        !NEW(transform->factor, cols, error))
        return false;
    for (size_t col = 0; col < cols; col++)
        transform->gain[col] = transform->factor[col] = 1;
    return true;
}

static double scaled(const Transform *transform, const double *row, size_t col) {
    double shifted = row[col] * transform->gain[col] - transform->center[col];
    return transform->factor[col] != 0 && !isnan(shifted)
               ? bounded(shifted * transform->factor[col])
               : 0;
}

void transform_row(const Transform *transform, const double *row, double *point) {
    for (size_t col = 0; col < transform->cols; col++)
        point[col] = scaled(transform, row, col);
    if (transform->unit_length)
        scale_to_unit_length(point, transform->cols);
}

/* Fills each column's median over the first points, and returns their median reach from that. */
static double find_anchor(const Matrix *points, double *anchor) {
    size_t count = size_min(points->rows, ANCHOR_POINTS);
    double values[ANCHOR_POINTS], reaches[ANCHOR_POINTS] = {0};
    for (size_t col = 0; col < points->cols; col++) {
        for (size_t row = 0; row < count; row++)
            values[row] = matrix_row(points, row)[col];
        anchor[col] = select_rank(values, count, count / 2);
        for (size_t row = 0; row < count; row++)
            reaches[row] = fmax(reaches[row], fabs(matrix_row(points, row)[col] - anchor[col]));
    }
    return select_rank(reaches, count, count / 2);
}

bool transform_anchor(Transform *transform, Matrix *points, Task *task) {
    double *anchor = NULL;
    if (!NEW(anchor, points->cols, &task->error))
        return false;
    double factor = 1 / fmax(find_anchor(points, anchor), DBL_MIN);
#pragma omp parallel for num_threads(task_threads(task, size_product(points->rows, points->cols)))
    for (size_t row = 0; row < points->rows; row++) {
        double *point = matrix_row(points, row);
        for (size_t col = 0; col < points->cols; col++)
            point[col] = bounded((point[col] - anchor[col]) * factor);
    }
    for (size_t col = 0; col < points->cols; col++) {
        transform->center[col] += anchor[col];
        transform->factor[col] *= factor;
    }
    free(anchor);
    return true;
}

void transform_free(Transform *transform) {
    free(transform->gain);
    free(transform->center);
    free(transform->factor);
    *transform = (Transform){0};
}
