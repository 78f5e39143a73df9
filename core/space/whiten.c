#include "core/space/whiten.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/select.h"
#include "core/space/tuning.h"

enum { BLOCK_ROWS = 64 };

typedef struct {
    const Matrix *rows;
    Matrix *axes;
    Matrix points, scatter;
    Matrix products;  /* a block of points times all */
    double *lengths;  /* a point: its squared length */
    double *rounding; /* a column: the variance within the step that a value stands for */
} Whitening;

/* Neighbours mostly agree in a column of few values, which does not make it precise. */
static double rounding_variance(const Matrix *rows, size_t col, double *values) {
    size_t count = rows->rows;
    for (size_t row = 0; row < count; row++)
        values[row] = matrix_row(rows, row)[col];
    sort_values(values, count);
    double sum = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && values[end] == values[first])
            end++;
        double step = fmin(first > 0 ? values[first] - values[first - 1] : INFINITY,
                           end < count ? values[end] - values[first] : INFINITY);
        sum += isfinite(step) ? (double)(end - first - 1) * step * step : 0;
    }
    return sum / (double)count / 12;
}

static void find_nearest(const Whitening *work, size_t point, const double *products,
                         size_t *nearest) {
    double distances[WHITENING_NEIGHBORS];
    for (size_t i = 0; i < WHITENING_NEIGHBORS; i++) {
        distances[i] = INFINITY;
        nearest[i] = point;
    }
    for (size_t other = 0; other < work->points.rows; other++) {
        double distance = work->lengths[other] - 2 * products[other];
        size_t at = WHITENING_NEIGHBORS - 1;
        if (!(distance < distances[at]) || other == point)
            continue;
        for (; at > 0 && distance < distances[at - 1]; at--) {
            distances[at] = distances[at - 1];
            nearest[at] = nearest[at - 1];
        }
        distances[at] = distance;
        nearest[at] = other;
    }
}

/* Adds the covariance within one neighbourhood, which is half that of its differences. */
static void add_neighborhood(Whitening *work, size_t point, const double *products) {
    size_t nearest[WHITENING_NEIGHBORS], dimensions = work->points.cols;
    double steps[WHITENING_NEIGHBORS][MEASUREMENT_AXES];
    find_nearest(work, point, products, nearest);
    for (size_t i = 0; i < WHITENING_NEIGHBORS; i++)
        for (size_t axis = 0; axis < dimensions; axis++)
            steps[i][axis] = matrix_row(&work->points, point)[axis] -
                             matrix_row(&work->points, nearest[i])[axis];
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, dimensions, dimensions,
                WHITENING_NEIGHBORS, 0.5 / WHITENING_NEIGHBORS / (double)work->points.rows, *steps,
                MEASUREMENT_AXES, *steps, MEASUREMENT_AXES, 1, work->scatter.values, dimensions);
}

static void measure_scatter(Whitening *work) {
    const Matrix *rows = work->rows, *axes = work->axes, *points = &work->points;
    size_t count = rows->rows, dimensions = axes->rows;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, count, dimensions, rows->cols, 1,
                rows->values, rows->cols, axes->values, axes->cols, 0, points->values, dimensions);
    for (size_t point = 0; point < count; point++)
        work->lengths[point] =
            cblas_ddot(dimensions, matrix_row(points, point), 1, matrix_row(points, point), 1);
    memset(work->scatter.values, 0, dimensions * dimensions * sizeof(double));
    for (size_t first = 0; first < count; first += BLOCK_ROWS) {
        size_t block = size_min(BLOCK_ROWS, count - first);
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, block, count, dimensions, 1,
                    matrix_row(points, first), dimensions, points->values, dimensions, 0,
                    work->products.values, count);
        for (size_t i = 0; i < block; i++)
            add_neighborhood(work, first + i, matrix_row(&work->products, i));
    }
    for (size_t col = 0; col < rows->cols; col++)
        cblas_dger(CblasRowMajor, dimensions, dimensions, work->rounding[col], axes->values + col,
                   axes->cols, axes->values + col, axes->cols, work->scatter.values, dimensions);
}

/* The axes stay as they are if the neighbourhoods have no extent. */
static void divide_by_scatter(Whitening *work) {
    Matrix *scatter = &work->scatter, *axes = work->axes;
    size_t size = scatter->rows;
    double mean = cblas_dasum(size, scatter->values, size + 1) / (double)size;
    if (!(mean > 0 && isfinite(mean)))
        return;
    cblas_dscal(size * size, (1 - WHITENING_SHRINKAGE) / mean, scatter->values, 1);
    for (size_t axis = 0; axis < size; axis++)
        matrix_row(scatter, axis)[axis] += WHITENING_SHRINKAGE;
    /* The upper factor by columns is the lower one by rows. */
    if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', size, scatter->values, size) == 0)
        cblas_dtrsm(CblasRowMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, size,
                    axes->cols, 1, scatter->values, size, axes->values, axes->cols);
}

bool whiten_neighborhoods(const Matrix *rows, size_t rounds, Matrix *axes, Task *task) {
    Error *error = &task->error;
    Whitening work = {.rows = rows, .axes = axes};
    bool ok = matrix_reserve(&work.points, rows->rows, axes->rows, error) &&
              matrix_reserve(&work.scatter, axes->rows, axes->rows, error) &&
              matrix_reserve(&work.products, BLOCK_ROWS, rows->rows, error) &&
              NEW(work.lengths, rows->rows, error) && NEW(work.rounding, rows->cols, error);
    for (size_t col = 0; ok && col < rows->cols; col++) {
        work.rounding[col] = rounding_variance(rows, col, work.lengths);
        ok = task_check(task);
    }
    for (size_t round = 0; ok && round < rounds; round++) {
        measure_scatter(&work);
        divide_by_scatter(&work);
        ok = task_check(task);
    }
    matrix_free(&work.points);
    matrix_free(&work.scatter);
    matrix_free(&work.products);
    free(work.lengths);
    free(work.rounding);
    return ok;
}
