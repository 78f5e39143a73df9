#include "core/base/rows.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

#include "core/base/memory.h"

enum { AHEAD = 24 }; /* rows that are fetched from memory before their turn */

bool matrix_pick(const Matrix *source, const uint32_t *rows, size_t count, size_t first_col,
                 size_t cols, Matrix *picked, Task *task) {
    if (!matrix_reserve(picked, count, cols, &task->error))
        return false;
#pragma omp parallel for num_threads(task_threads(task, count *cols))
    for (size_t i = 0; i < count; i++) {
        if (rows && i + AHEAD < count)
            __builtin_prefetch(matrix_row(source, rows[i + AHEAD]));
        const double *from = matrix_row(source, rows ? rows[i] : i) + first_col;
        for (size_t col = 0; col < cols; col++)
            matrix_row(picked, i)[col] = from[col];
    }
    return true;
}

void scale_to_unit_length(double *values, size_t length) {
    double largest = 0, squares = 0;
    for (size_t i = 0; i < length; i++)
        largest = fabs(values[i]) > largest ? fabs(values[i]) : largest;
    if (largest == 0)
        return;
    for (size_t i = 0; i < length; i++) {
        values[i] /= largest;
        squares += values[i] * values[i];
    }
    double factor = 1 / sqrt(squares);
    for (size_t i = 0; i < length; i++)
        values[i] *= factor;
}

void matrix_scale_rows_to_unit_length(Matrix *matrix, const Task *task) {
#pragma omp parallel for num_threads(task_threads(task, matrix->rows * matrix->cols))
    for (size_t row = 0; row < matrix->rows; row++)
        scale_to_unit_length(matrix_row(matrix, row), matrix->cols);
}

bool matrix_sample(const Matrix *source, size_t count, Matrix *sample, Task *task) {
    count = size_min(count, source->rows);
    if (!matrix_create(sample, count, source->cols, &task->error))
        return false;
    for (size_t row = 0; row < count; row++)
        memcpy(matrix_row(sample, row), matrix_row(source, row * source->rows / count),
               source->cols * sizeof(double));
    return true;
}

/* Gram-Schmidt, twice over, since once leaves rounding errors along the earlier rows. */
void matrix_orthonormalize_row(Matrix *matrix, size_t row) {
    size_t cols = matrix->cols;
    double *values = matrix_row(matrix, row), length = cblas_dnrm2(cols, values, 1);
    for (size_t step = 0; step < 2 * row; step++) {
        const double *earlier = matrix_row(matrix, step % row);
        cblas_daxpy(cols, -cblas_ddot(cols, values, 1, earlier, 1), earlier, 1, values, 1);
    }
    if (cblas_dnrm2(cols, values, 1) <= 1e-12 * length)
        memset(values, 0, cols * sizeof *values);
    scale_to_unit_length(values, cols);
}
