#include "api/write/scatter_axis.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/select.h"

/* At each end, one row in this many may be far. Under ROWS_MIN rows none is. */
enum { ROWS_PER_OUTLIER = 200, ROWS_MIN = 30, OUTLIERS_MIN = 3 };

/* A far value lies beyond the others by this share of their range. */
static const double MARGIN = 0.2;

/* Trimming must leave less than this share of the axis, or it is not worth moving any row. */
static const double WORTHWHILE = 0.6;

void axis_span(Axis *axis, const double *values, size_t count) {
    axis->min = axis->max = count ? values[0] : 0;
    for (size_t i = 0; i < count; i++) {
        axis->min = values[i] < axis->min ? values[i] : axis->min;
        axis->max = values[i] > axis->max ? values[i] : axis->max;
    }
}

bool axis_trim(Axis *axis, const double *values, size_t count, Error *error) {
    double *copy;
    if (count < ROWS_MIN)
        return true;
    if (!NEW(copy, count, error))
        return false;
    memcpy(copy, values, count * sizeof *copy);
    size_t tail = size_max(count / ROWS_PER_OUTLIER, size_min(OUTLIERS_MIN, count / ROWS_MIN));
    double low = select_rank(copy, count, tail), high = select_rank(copy, count, count - 1 - tail);
    double margin = MARGIN * high - MARGIN * low;
    low = fmax(low - margin, axis->min);
    high = fmin(high + margin, axis->max);
    if (low < high && high / 2 - low / 2 < WORTHWHILE * (axis->max / 2 - axis->min / 2)) {
        axis->min = low;
        axis->max = high;
    }
    free(copy);
    return true;
}

void longitudes_unwrap(double *degrees, size_t count) {
    enum { TURN = 360 };
    bool taken[TURN] = {0};
    for (size_t i = 0; i < count; i++) {
        if (fabs(degrees[i]) > TURN / 2.0)
            return;
        taken[size_min((size_t)(degrees[i] + TURN / 2.0), TURN - 1)] = true;
    }
    size_t first = TURN, last = 0, widest = 0, cut = 0;
    for (size_t degree = 0; degree < TURN; degree++) {
        if (taken[degree] && first < TURN && degree - last > widest) {
            widest = degree - last;
            cut = degree;
        }
        first = taken[degree] ? size_min(first, degree) : first;
        last = taken[degree] ? degree : last;
    }
    if ((double)(TURN - widest) < WORTHWHILE * (double)last - WORTHWHILE * (double)first)
        for (size_t i = 0; i < count; i++)
            degrees[i] += degrees[i] + TURN / 2.0 < (double)cut ? TURN : 0;
}
