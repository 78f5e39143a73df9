#include "core/model/thin.h"

#include "core/base/memory.h"
#include "core/base/rows.h"
#include "core/model/sample.h"
#include "core/neighbors/index.h"

/* Each round spends up to half of the room that is left. */
enum { ROUNDS_MAX = 4 };

static bool find_nearest(const Matrix *points, Thinned *thinned, Task *task) {
    Matrix picked = {0};
    NeighborIndex *index = NULL;
    if (matrix_pick(points, thinned->picked, thinned->count, 0, points->cols, &picked, task))
        index = neighbor_index_create(&picked, task);
    bool ok =
        index && neighbor_index_query(index, points, 1, thinned->nearest, thinned->distances, task);
    neighbor_index_free(index);
    matrix_free(&picked);
    return ok;
}

static bool is_mislabelled(const Thinned *thinned, const int32_t *labels, size_t point) {
    return labels[thinned->picked[thinned->nearest[point]]] != labels[point] &&
           thinned->distances[point] > 0;
}

/* Adds up to `room` of them, evenly spread, and tells how many. */
static size_t add_mislabelled(Thinned *thinned, const int32_t *labels, size_t points, size_t room) {
    size_t wrong = 0, added = 0;
    for (size_t point = 0; point < points; point++)
        wrong += is_mislabelled(thinned, labels, point);
    room = size_min(room, wrong);
    for (size_t point = 0, seen = 0; added < room; point++)
        if (is_mislabelled(thinned, labels, point) && seen++ == sampled_row(added, room, wrong))
            thinned->picked[thinned->count + added++] = (uint32_t)point;
    thinned->count += added;
    return added;
}

bool thin_points(const Matrix *points, const int32_t *labels, size_t most, Thinned *thinned,
                 Task *task) {
    Error *error = &task->error;
    size_t rows = points->rows;
    *thinned = (Thinned){.count = most / 2};
    if (!NEW(thinned->picked, most, error) || !NEW(thinned->nearest, rows, error) ||
        !NEW(thinned->distances, rows, error))
        return false;
    for (size_t i = 0; i < thinned->count; i++)
        thinned->picked[i] = (uint32_t)sampled_row(i, thinned->count, rows);
    for (size_t round = 0; find_nearest(points, thinned, task); round++)
        if (round == ROUNDS_MAX ||
            add_mislabelled(thinned, labels, rows, (most - thinned->count) / 2) == 0)
            return true;
    return false;
}

void thinned_free(Thinned *thinned) {
    free(thinned->picked);
    free(thinned->nearest);
    free(thinned->distances);
    *thinned = (Thinned){0};
}
