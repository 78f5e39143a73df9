#include "core/space/rounding.h"

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/base/select.h"

enum { SAMPLE_MIN = 400, GROUPS_MAX = 10 };

/* Neighbourhoods bridge a step that is under this share of their radius. */
static const double BRIDGED = 0.75;
/* Values within this share of that are one level, whatever noise their last digits carry. */
static const double SAME = 0.01;
/* Gaps count as equal within this share, which allows for thirds written in decimals. */
static const double EVEN = 0.05;

/* The distinct values of a sample. */
typedef struct {
    size_t count;
    size_t rarest, fullest; /* how often one occurs */
    double *gaps;           /* each as often as the rarer of the levels beside it occurs */
    size_t gap_count;
} Levels;

/* The gaps take the place of the values. */
static Levels find_levels(double *values, size_t count, double tolerance) {
    sort_values(values, count);
    Levels levels = {.gaps = values, .rarest = count};
    double previous = 0;
    for (size_t first = 0, end = 0, previous_size = 0; first < count; first = end, levels.count++) {
        double level = values[first];
        while (end < count && values[end] - level <= tolerance)
            end++;
        levels.rarest = size_min(levels.rarest, end - first);
        levels.fullest = size_max(levels.fullest, end - first);
        for (size_t i = 0; i < size_min(previous_size, end - first); i++)
            levels.gaps[levels.gap_count++] = level - previous;
        previous = level;
        previous_size = end - first;
    }
    return levels;
}

static bool is_even(Levels levels, double step) {
    size_t alike = 0;
    for (size_t i = 0; i < levels.gap_count; i++)
        alike += fabs(levels.gaps[i] - step) <= EVEN * step;
    return 2 * alike > levels.gap_count;
}

/* The steps of a count shrink steadily once its tail is drawn in: log 2 is under twice log 3/2. */
static bool is_unskewed_count(Levels levels) {
    size_t steady = 1;
    for (; steady < levels.gap_count; steady++) {
        double ratio = levels.gaps[steady] / levels.gaps[steady - 1];
        if (ratio > 1 + EVEN || ratio < 0.5)
            break;
    }
    return levels.count > GROUPS_MAX && 4 * steady > 3 * levels.gap_count;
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
    Levels levels = find_levels(values, count, SAME * bridged);
    /* Two levels show no pattern, and neither do a few strays beside one. */
    if (levels.count < 3 || levels.gap_count < count / 10)
        return (Rounding){0};
    bool counted = is_unskewed_count(levels);
    double step = select_rank(levels.gaps, levels.gap_count, levels.gap_count * 3 / 4);
    bool like_groups = levels.count <= GROUPS_MAX && 2 * levels.rarest >= levels.fullest;
    bool doubtful = like_groups || !(counted || is_even(levels, step));
    return step > bridged ? (Rounding){step, doubtful} : (Rounding){0};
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
