#include "core/base/axes.h"

#include <cblas.h>

#include "core/base/memory.h"
#include "core/base/rows.h"

enum { SAMPLE_POINTS = 2000, ITERATIONS = 3, BLOCK_ROWS = 256, BLOCK_COLS = 128 };

static void center(Matrix *sample, double *mean) {
    for (size_t row = 0; row < sample->rows; row++)
        cblas_daxpy(sample->cols, 1 / (double)sample->rows, matrix_row(sample, row), 1, mean, 1);
    for (size_t row = 0; row < sample->rows; row++)
        cblas_daxpy(sample->cols, -1, mean, 1, matrix_row(sample, row), 1);
}

static void project(const Matrix *points, const Matrix *axes, Matrix *projected, Task *task) {
#pragma omp parallel for num_threads(task_threads(task, size_product(points->rows, points->cols)))
    for (size_t first = 0; first < points->rows; first += BLOCK_ROWS)
        if (!task_canceled(task))
            cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans,
                        size_min(BLOCK_ROWS, points->rows - first), axes->rows, points->cols, 1,
                        matrix_row(points, first), points->cols, axes->values, axes->cols, 0,
                        matrix_row(projected, first), axes->rows);
}

void axes_from_projections(const Matrix *points, const Matrix *projected, Matrix *axes,
                           const Task *task) {
    size_t cols = points->cols;
#pragma omp parallel for num_threads(task_threads(task, size_product(points->rows, cols)))
    for (size_t first = 0; first < cols; first += BLOCK_COLS)
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, axes->rows,
                    size_min(BLOCK_COLS, cols - first), points->rows, 1, projected->values,
                    projected->cols, points->values + first, cols, 0, axes->values + first, cols);
}

bool project_on_main_axes(const Matrix *points, size_t count, Matrix *projected, Task *task) {
    Matrix sample = {0}, axes = {0}, along = {0};
    double *mean = NULL;
    size_t cols = points->cols;
    bool ok = matrix_create(projected, points->rows, count, &task->error) &&
              NEW_ZEROED(mean, cols, &task->error) &&
              matrix_sample(points, SAMPLE_POINTS, &sample, task) &&
              matrix_create(&along, sample.rows, count, &task->error);
    if (ok)
        center(&sample, mean);
    ok = ok && matrix_sample(&sample, count, &axes, task);
    for (size_t i = 0; ok && i < ITERATIONS; i++) {
        project(&sample, &axes, &along, task);
        axes_from_projections(&sample, &along, &axes, task);
        for (size_t axis = 0; axis < axes.rows; axis++)
            matrix_orthonormalize_row(&axes, axis);
        ok = task_check(task);
    }
    if (ok)
        project(points, &axes, projected, task);
    matrix_free(&sample);
    matrix_free(&axes);
    matrix_free(&along);
    free(mean);
    return ok && task_check(task);
}
