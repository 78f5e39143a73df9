#include "core/prepare/rounding.h"

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/base/select.h"

enum { SAMPLE_MIN = 400, GROUPS_MAX = 10 };

/* Neighbourhoods bridge a step that is under this share of their radius. */
static const double BRIDGED = 0.75;
/* Steps count as equal within this share, which allows for thirds written in decimals. */
static const double EVEN = 0.05;

/* The distinct values of a sample. */
typedef struct {
    double *gaps; /* from each to the next */
    size_t count;
    size_t rarest, fullest; /* how often one occurs */
} Levels;

/* The gaps take the place of the values. */
static Levels find_levels(double *values, size_t count) {
    sort_values(values, count);
    Levels levels = {.gaps = values, .rarest = count};
    for (size_t first = 0, end = 0; first < count; first = end, levels.count++) {
        while (end < count && values[end] == values[first])
            end++;
        levels.rarest = size_min(levels.rarest, end - first);
        levels.fullest = size_max(levels.fullest, end - first);
        levels.gaps[levels.count] = end < count ? values[end] - values[first] : INFINITY;
    }
    return levels;
}

/* The gap that most levels have to the next, or 0 if there is none. Two levels show no pattern. */
static double common_step(Levels levels) {
    if (levels.count < 3)
        return 0;
    size_t gaps = levels.count - 1, alike = 0;
    double step = select_rank(levels.gaps, gaps, (gaps - 1) / 2);
    for (size_t i = 0; i < gaps; i++)
        alike += fabs(levels.gaps[i] - step) <= EVEN * step;
    return 2 * alike > gaps ? step : 0;
}

/* `values` is scratch for a sample of `count` points. */
static Rounding examine(const Matrix *points, size_t col, double bridged, double *values,
                        size_t count) {
    double lowest = INFINITY, highest = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        values[i] = matrix_row(points, i * points->rows / count)[col];
        lowest = values[i] < lowest ? values[i] : lowest;
        highest = values[i] > highest ? values[i] : highest;
    }
    if (highest - lowest <= 2 * bridged) /* which spares most columns of a wide table the sort */
        return (Rounding){0};
    Levels levels = find_levels(values, count);
    double step = common_step(levels);
    if (step <= bridged)
        return (Rounding){0};
    return (Rounding){step, levels.count <= GROUPS_MAX && 2 * levels.rarest >= levels.fullest};
}

bool rounding_find(const Matrix *points, double reach, Rounding *columns, Task *task) {
    /* Only a column with well under the root of N levels can have steps that wide. */
    size_t count = size_min(SAMPLE_MIN + (size_t)sqrt((double)points->rows), points->rows);
    double *values = NULL;
    if (!NEW(values, count, &task->error))
        return false;
    for (size_t col = 0; col < points->cols; col++)
        columns[col] = examine(points, col, BRIDGED * reach, values, count);
    free(values);
    return true;
}

bool rounding_undo(const Matrix *points, const Rounding *columns, Matrix *spread, Task *task) {
    size_t cols = points->cols;
    bool stepped = false;
    for (size_t col = 0; col < cols; col++)
        stepped |= columns[col].step > 0;
    *spread = (Matrix){0};
    if (!stepped)
        return true;
    if (!matrix_reserve(spread, points->rows, cols, &task->error))
        return false;
#pragma omp parallel for num_threads(task_threads(task, size_product(points->rows, cols)))
    for (size_t row = 0; row < points->rows; row++) {
        Random random = {mix_bits(row)};
        for (size_t col = 0; col < cols; col++)
            matrix_row(spread, row)[col] =
                matrix_row(points, row)[col] + columns[col].step * (random_uniform(&random) - 0.5);
    }
    return true;
}
