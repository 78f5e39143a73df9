#include "core/space/reduce_blocks.h"

#include <string.h>

#include "core/base/memory.h"

/* A block fits the second cache, unless that leaves too few rows for a matrix product. */
enum { BLOCK_CELLS = 1 << 17, BLOCK_ROWS_MIN = 128, BLOCK_ROWS_MAX = 16384 };

static size_t block_rows(size_t cols) {
    return size_min(size_max(BLOCK_CELLS / cols, BLOCK_ROWS_MIN), BLOCK_ROWS_MAX);
}

static bool read_block(const Rows *rows, size_t first, size_t count, Matrix *points, Task *task) {
    const Dataset *data = rows->data;
    if (rows->space && !rows->listed)
        return space_apply(rows->space, data, first, count, points, task);
    Matrix cells;
    if (!matrix_reserve(&cells, count, data->cols, &task->error))
        return false;
    for (size_t i = 0; i < count; i++)
        dataset_read(data, rows_at(rows, first + i), 1, matrix_row(&cells, i));
    if (!rows->space) {
        *points = cells;
        return true;
    }
    Dataset gathered = dataset_of(&cells);
    gathered.features = data->features;
    bool ok = space_apply(rows->space, &gathered, 0, count, points, task);
    matrix_free(&cells);
    return ok;
}

bool rows_for_blocks(const Rows *rows, BlockStep *step, void *context, Task *task) {
    size_t block = block_rows(rows->data->cols);
    atomic_bool failed = false;
#pragma omp parallel num_threads((int)size_min(task->threads, rows->count / block + 1))
    {
        Task own;
        task_init(&own, 1);
#pragma omp for schedule(dynamic) nowait
        for (size_t first = 0; first < rows->count; first += block) {
            Matrix points = {0};
            size_t count = size_min(block, rows->count - first);
            bool ok = failed || task_canceled(task) ||
                      (read_block(rows, first, count, &points, &own) &&
                       step(context, first, &points, &own));
            if (!ok && !atomic_exchange(&failed, true))
                task->error = own.error;
            matrix_free(&points);
        }
    }
    return task_check(task) && !failed;
}

static bool copy_block(void *context, size_t first, const Matrix *points, Task *task) {
    (void)task;
    memcpy(matrix_row(context, first), points->values,
           points->rows * points->cols * sizeof(double));
    return true;
}

bool rows_to_points(const Rows *rows, Matrix *points, Task *task) {
    Matrix one = {0}; /* shows how wide a point is */
    bool ok = read_block(rows, 0, 1, &one, task) &&
              matrix_reserve(points, rows->count, one.cols, &task->error) &&
              rows_for_blocks(rows, copy_block, points, task);
    matrix_free(&one);
    return ok;
}

size_t rows_block_memory(size_t cols) {
    return block_rows(size_max(cols, 1)) * (4 * cols * sizeof(double) + 32);
}
