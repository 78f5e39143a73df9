#include "core/space/sparse.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"

/* The most frequent columns. This keeps a model under 30 MB. */
enum { KEPT_COLUMNS_MAX = 1 << 16 };

/* The axes are part of reading a table, which has no seed. */
enum { SEED = 1 };

static size_t entry_count(const SparseMatrix *matrix) {
    return matrix->offsets[matrix->rows];
}

static bool holds_counts(const SparseMatrix *matrix) {
    for (size_t at = 0; at < entry_count(matrix); at++)
        if (matrix->values[at] < 0 || matrix->values[at] != truncf(matrix->values[at]))
            return false;
    return true;
}

static int by_number(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

static int by_falling_use(const void *left, const void *right, void *uses) {
    const uint32_t *use = uses;
    int order = by_number(&use[*(const uint32_t *)right], &use[*(const uint32_t *)left]);
    return order ? order : by_number(left, right);
}

/* A column that one row alone uses makes no two rows alike. */
static bool choose_columns(uint32_t *uses, Projection *projection, Error *error) {
    size_t shared = 0, count = 0;
    for (size_t col = 0; col < projection->cols; col++)
        shared += uses[col] > 1;
    if (shared == 0)
        return FAIL(error, ERROR_DATA, "no_columns",
                    "No two rows of the sparse matrix have a value in the same column, so none "
                    "are alike.");
    if (!NEW(projection->kept, shared, error))
        return false;
    for (size_t col = 0; col < projection->cols; col++)
        if (uses[col] > 1)
            projection->kept[count++] = (uint32_t)col;
    projection->axes.cols = size_min(count, KEPT_COLUMNS_MAX);
    if (count > KEPT_COLUMNS_MAX) {
        qsort_r(projection->kept, count, sizeof *projection->kept, by_falling_use, uses);
        qsort(projection->kept, KEPT_COLUMNS_MAX, sizeof *projection->kept, by_number);
    }
    return true;
}

/* Leaves the kept columns, numbered from 0, and takes the logarithms of counts. */
static bool narrow(SparseMatrix *matrix, const Projection *projection, Error *error) {
    uint32_t *places; /* a column: its new number plus 1, or 0 */
    if (!NEW_ZEROED(places, matrix->cols, error))
        return false;
    for (size_t i = 0; i < projection->axes.cols; i++)
        places[projection->kept[i]] = (uint32_t)i + 1;
    for (size_t row = 0, from = 0, to = 0; row < matrix->rows; matrix->offsets[++row] = to) {
        for (; from < matrix->offsets[row + 1]; from++) {
            float value = matrix->values[from];
            uint32_t place = places[matrix->columns[from]];
            if (place == 0)
                continue;
            matrix->columns[to] = place - 1;
            matrix->values[to++] =
                projection->counts ? copysignf(log1pf(fabsf(value)), value) : value;
        }
    }
    matrix->cols = projection->axes.cols;
    free(places);
    return true;
}

static void scale_to_unit_length(float *values, size_t count) {
    double squares = 0;
    for (size_t i = 0; i < count; i++)
        squares += (double)values[i] * values[i];
    double factor = squares > 0 ? 1 / sqrt(squares) : 0;
    for (size_t i = 0; i < count; i++)
        values[i] = (float)(values[i] * factor);
}

static void normalize_rows(SparseMatrix *matrix) {
    for (size_t row = 0; row < matrix->rows; row++)
        scale_to_unit_length(matrix->values + matrix->offsets[row],
                             matrix->offsets[row + 1] - matrix->offsets[row]);
}

/* Counts get the inverse document frequency. Other values have been weighed by their owner. */
static void find_weights(const Projection *projection, const uint32_t *uses, size_t rows,
                         float *weights) {
    for (size_t i = 0; i < projection->axes.cols; i++) {
        double share = fmin(uses[projection->kept[i]], (double)rows) / (double)rows;
        weights[i] = projection->counts ? (float)(1 - log(share)) : 1;
    }
}

/* The weakest axis shows how strong noise is, and each axis keeps the share of it that is more. So
 * a few topics are not drowned by the many axes that hold nothing. */
static void shrink_axes(SparseAxes *axes) {
    double noise = axes->strengths[axes->count - 1];
    for (size_t axis = 0; axis < axes->count && noise > 0 && noise < axes->strengths[0]; axis++) {
        double ratio = noise / axes->strengths[axis], kept = sqrt(1 - ratio * ratio);
        for (size_t col = 0; col < axes->cols; col++)
            axes->values[col * axes->count + axis] *= (float)kept;
    }
}

static bool project(const SparseMatrix *matrix, const SparseAxes *axes, float *points, Task *task) {
    if (!sparse_project(matrix, axes, points, task))
        return false;
    for (size_t row = 0; row < matrix->rows; row++)
        scale_to_unit_length(points + row * axes->count, axes->count);
    return true;
}

/* The matrix itself stays unweighed, so that its rows are projected just as new ones will be. */
static bool find_axes(const SparseMatrix *matrix, const float *weights, SparseAxes *axes,
                      Task *task) {
    SparseMatrix weighed = *matrix;
    if (!NEW(weighed.values, entry_count(matrix), &task->error))
        return false;
    for (size_t at = 0; at < entry_count(matrix); at++)
        weighed.values[at] = matrix->values[at] * weights[matrix->columns[at]];
    normalize_rows(&weighed);
    bool ok = sparse_main_axes(&weighed, PROJECTION_AXES, SEED, axes, task);
    free(weighed.values);
    if (ok)
        shrink_axes(axes);
    for (size_t i = 0; ok && i < axes->cols * axes->count; i++)
        axes->values[i] *= weights[i / axes->count];
    return ok;
}

static bool prepare(SparseMatrix *matrix, const Projection *projection, Task *task) {
    if (!narrow(matrix, projection, &task->error))
        return false;
    normalize_rows(matrix);
    return task_check(task);
}

bool projection_fit(SparseMatrix *matrix, Projection *projection, float *points, Task *task) {
    Error *error = &task->error;
    *projection = (Projection){.cols = matrix->cols, .counts = holds_counts(matrix)};
    uint32_t *uses;
    float *weights = NULL;
    bool ok = NEW_ZEROED(uses, matrix->cols, error);
    for (size_t at = 0; ok && at < entry_count(matrix); at++)
        uses[matrix->columns[at]]++;
    ok =
        ok && choose_columns(uses, projection, error) && NEW(weights, projection->axes.cols, error);
    if (ok)
        find_weights(projection, uses, matrix->rows, weights);
    ok = ok && prepare(matrix, projection, task) &&
         find_axes(matrix, weights, &projection->axes, task) &&
         project(matrix, &projection->axes, points, task);
    free(uses);
    free(weights);
    if (!ok)
        projection_free(projection);
    return ok;
}

bool projection_apply(SparseMatrix *matrix, const Projection *projection, float *points,
                      Task *task) {
    return prepare(matrix, projection, task) && project(matrix, &projection->axes, points, task);
}

void projection_free(Projection *projection) {
    free(projection->kept);
    sparse_axes_free(&projection->axes);
    *projection = (Projection){0};
}
