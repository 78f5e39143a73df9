#include "core/space/space.h"

size_t space_columns(const Space *space) {
    return space->transform.cols;
}

bool space_apply(const Space *space, const Dataset *data, size_t first, size_t count,
                 Matrix *points, Task *task) {
    Matrix rows;
    if (!matrix_reserve(&rows, count, data->cols, &task->error))
        return false;
    dataset_read(data, first, count, rows.values);
    bool ok = transform_apply(&space->transform, &rows, points, task);
    matrix_free(&rows);
    return ok;
}

void space_free(Space *space) {
    transform_free(&space->transform);
}
