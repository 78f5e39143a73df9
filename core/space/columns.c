#include "core/space/columns.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/select.h"
#include "core/base/vectorized.h"

/* The rows are cut into parts, each with its own partial results, padded to whole cache lines. */
enum { PARTS_MAX = 32, PART_ROWS_MIN = 1024, PADDING = 8 };

static bool parts_create(const Matrix *rows, size_t per_column, Matrix *parts, Error *error) {
    return matrix_create(parts, size_min(rows->rows / PART_ROWS_MIN + 1, PARTS_MAX),
                         per_column * rows->cols + PADDING, error);
}

static size_t part_start(const Matrix *rows, const Matrix *parts, size_t part) {
    return rows->rows * part / parts->rows;
}

#define WIDEN(cells)                                                                               \
    for (size_t at = first * cols; at < end * cols; at += cols) {                                  \
        for (size_t col = 0; col < cols; col++) {                                                  \
            double value = (cells)[at + col];                                                      \
            low[col] = value < low[col] ? value : low[col];                                        \
            high[col] = value > high[col] ? value : high[col];                                     \
            gaps[col] += value == value ? 0 : 1;                                                   \
        }                                                                                          \
    }

VECTORIZED static void widen(const Dataset *data, size_t first, size_t end, double *restrict low,
                             double *restrict high, double *restrict gaps) {
    size_t cols = data->cols;
    for (size_t col = 0; col < cols; col++) {
        low[col] = INFINITY;
        high[col] = -INFINITY;
    }
    if (data->singles)
        WIDEN(data->singles)
    else
        WIDEN(data->values)
}

bool dataset_range(const Dataset *data, double *lowest, double *highest, double *missing,
                   Task *task) {
    Matrix parts, rows = {data->rows, data->cols, NULL};
    size_t cols = data->cols;
    if (!parts_create(&rows, 3, &parts, &task->error))
        return false;
#pragma omp parallel for num_threads(task_threads(task, data->rows *cols))
    for (size_t part = 0; part < parts.rows; part++) {
        double *low = matrix_row(&parts, part);
        if (!task_canceled(task))
            widen(data, part_start(&rows, &parts, part), part_start(&rows, &parts, part + 1), low,
                  low + cols, low + 2 * cols);
    }
    for (size_t col = 0; col < cols; col++) {
        double low = INFINITY, high = -INFINITY, gaps = 0;
        for (size_t part = 0; part < parts.rows; part++) {
            low = fmin(low, matrix_row(&parts, part)[col]);
            high = fmax(high, matrix_row(&parts, part)[cols + col]);
            gaps += matrix_row(&parts, part)[2 * cols + col];
        }
        lowest[col] = low;
        highest[col] = high;
        if (missing)
            missing[col] = gaps;
    }
    matrix_free(&parts);
    return task_check(task);
}

bool columns_range(const Matrix *rows, double *lowest, double *highest, Task *task) {
    Dataset data = dataset_of(rows);
    return dataset_range(&data, lowest, highest, NULL, task);
}

/* Adds each column's mean difference from `mean` to it, and fills the deviation about the result.
 */
static void refine_moments(const Matrix *rows, const double *gain, const Matrix *parts,
                           double *mean, double *deviation, const Task *task) {
    size_t cols = rows->cols;
#pragma omp parallel for num_threads(task_threads(task, rows->rows *cols))
    for (size_t part = 0; part < parts->rows; part++) {
        double *sums = matrix_row(parts, part), *squares = sums + cols;
        for (size_t col = 0; col < cols; col++)
            sums[col] = squares[col] = 0;
        size_t end = part_start(rows, parts, part + 1);
        for (size_t row = part_start(rows, parts, part); row < end; row++) {
            for (size_t col = 0; col < cols; col++) {
                double difference = matrix_row(rows, row)[col] * gain[col] - mean[col];
                sums[col] += difference;
                squares[col] += difference * difference;
            }
        }
    }
    for (size_t col = 0; col < cols; col++) {
        double shift = 0, square = 0;
        for (size_t part = 0; part < parts->rows; part++) {
            shift += matrix_row(parts, part)[col] / (double)rows->rows;
            square += matrix_row(parts, part)[cols + col] / (double)rows->rows;
        }
        mean[col] += shift;
        deviation[col] = sqrt(fmax(square - shift * shift, 0));
    }
}

bool columns_deviation(const Matrix *rows, const double *gain, double *mean, double *deviation,
                       Task *task) {
    Matrix parts;
    if (!parts_create(rows, 2, &parts, &task->error))
        return false;
    /* One pass is enough from a row of the data, which lies within sqrt(rows) deviations of the
     * mean: the subtraction of squares then keeps at least half of its digits. */
    for (size_t col = 0; col < rows->cols; col++)
        mean[col] = rows->values[col] * gain[col];
    refine_moments(rows, gain, &parts, mean, deviation, task);
    matrix_free(&parts);
    return task_check(task);
}

bool columns_middle(const Matrix *rows, const double *gain, size_t trimmed, double *median,
                    double *width, Task *task) {
    size_t count = rows->rows;
    size_t threads = size_min(task_threads(task, count * rows->cols), rows->cols);
    Matrix scratch;
    if (!matrix_create(&scratch, threads, count, &task->error))
        return false;
#pragma omp parallel for num_threads(threads)
    for (size_t thread = 0; thread < threads; thread++) {
        double *values = matrix_row(&scratch, thread);
        for (size_t col = thread; col < rows->cols && !task_canceled(task); col += threads) {
            for (size_t row = 0; row < count; row++)
                values[row] = matrix_row(rows, row)[col] * gain[col];
            size_t upper = count - 1 - trimmed;
            double high = select_rank(values, count, upper);
            median[col] = select_rank(values, upper + 1, count / 2);
            width[col] = high - select_rank(values, count / 2 + 1, trimmed);
        }
    }
    matrix_free(&scratch);
    return task_check(task);
}
