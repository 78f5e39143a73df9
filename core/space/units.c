#include "core/space/units.h"

#include "core/base/memory.h"
#include "core/base/select.h"

enum { SAMPLE_VALUES = 8192, WINDOW = 8 };

/* Neither ratio is round: whole numbers would meet it exactly, and rounding would then decide. */
/* A column this many times as wide as the narrow ones drowns them out. */
static const double DROWNING = 8.001;
/* Values this many times sparser than is typical lie between groups. */
static const double VALLEY = 10.001;

/* The width of the group that an average value lies in. `spans` is scratch. */
static double group_width(const double *sorted, size_t count, double *spans) {
    double range = sorted[count - 1] - sorted[0];
    size_t window = size_min(WINDOW, count / WINDOW + 1), windows = count - window;
    for (size_t i = 0; i < windows; i++)
        spans[i] = sorted[i + window] - sorted[i];
    double valley = VALLEY * select_rank(spans, windows, windows / 2);
    if (valley == 0)
        return range;
    double width = 0, counted = 0;
    for (size_t first = 0, end = 0; first < windows; first = ++end) {
        while (end < windows && sorted[end + window] - sorted[end] <= valley)
            end++;
        counted += (double)(end - first);
        if (end > first)
            width +=
                (sorted[end - 1 + window] - sorted[first]) / (double)count * (double)(end - first);
    }
    return width / counted * (double)count;
}

/* Halves are taken throughout, so that no difference overflows. */
static bool has_wide_groups(const Matrix *rows, size_t col, double limit, double *scratch) {
    size_t count = size_min(rows->rows, SAMPLE_VALUES);
    for (size_t i = 0; i < count; i++)
        scratch[i] = matrix_row(rows, i * rows->rows / count)[col] / 2;
    sort_values(scratch, count);
    return group_width(scratch, count, scratch + count) / DROWNING > limit;
}

/* The lower quartile, since a few nearly constant columns, like an image's corners, say nothing. */
static double narrow_range(const double *lowest, const double *highest, size_t cols,
                           double *ranges) {
    size_t varying = 0;
    for (size_t col = 0; col < cols; col++) {
        ranges[varying] = highest[col] / 2 - lowest[col] / 2;
        varying += ranges[varying] > 0;
    }
    return varying ? select_rank(ranges, varying, (varying - 1) / 4) : 0;
}

bool units_differ(const Matrix *rows, const double *lowest, const double *highest, bool *differ,
                  Task *task) {
    double *scratch = NULL;
    if (!NEW(scratch, size_max(rows->cols, (size_t)2 * SAMPLE_VALUES), &task->error))
        return false;
    double narrow = narrow_range(lowest, highest, rows->cols, scratch);
    *differ = false;
    for (size_t col = 0; col < rows->cols && !*differ && !task_canceled(task); col++)
        *differ = (highest[col] / 2 - lowest[col] / 2) / DROWNING > narrow &&
                  has_wide_groups(rows, col, narrow, scratch);
    free(scratch);
    return task_check(task);
}
