#include "core/describe/rows.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/random.h"

enum { SMALL_GROUP_ROWS = 30 };

static bool embedded_rows(const Clustering *clustering, const uint32_t *rows, size_t count,
                          Matrix *points, Error *error) {
    size_t cols = clustering->embedding.cols;
    if (!matrix_create(points, count, size_max(cols, 1), error))
        return false;
    for (size_t i = 0; i < count && cols > 0; i++)
        memcpy(matrix_row(points, i), embedding_of_row(clustering, rows[i]), cols * sizeof(double));
    return true;
}

bool points_of_rows(const Clustering *clustering, const Dataset *values, const uint32_t *rows,
                    size_t count, Matrix *points, Task *task) {
    if (values->cols == 0)
        return embedded_rows(clustering, rows, count, points, &task->error);
    Matrix cells;
    if (!matrix_reserve(&cells, count, values->cols, &task->error))
        return false;
    for (size_t i = 0; i < count; i++)
        dataset_read(values, rows[i], 1, matrix_row(&cells, i));
    Dataset picked = dataset_of(&cells);
    picked.features = values->features;
    bool ok = space_apply(&clustering->space, &picked, 0, count, points, task);
    matrix_free(&cells);
    return ok;
}

typedef struct {
    size_t rows, wanted; /* both count down as rows are passed */
} Quota;

static void share_out(Quota *quotas, size_t groups, size_t rows, size_t limit) {
    size_t least = size_min(SMALL_GROUP_ROWS, limit / (2 * groups)), promised = 0;
    for (size_t group = 0; group < groups; group++)
        promised += quotas[group].wanted = size_min(quotas[group].rows, least);
    /* Rounding the running total, not each share, makes the shares add up exactly. */
    for (size_t group = 0, passed = 0, given = 0; group < groups && promised < rows; group++) {
        passed += quotas[group].rows - quotas[group].wanted;
        size_t due = passed * (limit - promised) / (rows - promised);
        quotas[group].wanted += due - given;
        given = due;
    }
}

bool rows_sample(const Clustering *clustering, size_t limit, RowSample *sample, Error *error) {
    *sample = (RowSample){0};
    limit = size_min(limit, clustering->rows);
    Quota *quotas = NULL;
    bool ok = NEW_ZEROED(quotas, group_count(clustering), error) && NEW(sample->rows, limit, error);
    if (ok) {
        for (size_t row = 0; row < clustering->rows; row++)
            quotas[group_of_row(clustering, row)].rows++;
        share_out(quotas, group_count(clustering), clustering->rows, limit);
        /* Drawn at random, because every n-th row would miss patterns of the same period. */
        Random random = {0};
        for (size_t row = 0; row < clustering->rows; row++) {
            Quota *quota = &quotas[group_of_row(clustering, row)];
            if (random_below(&random, quota->rows--) < quota->wanted) {
                quota->wanted--;
                sample->rows[sample->count++] = (uint32_t)row;
            }
        }
    }
    free(quotas);
    return ok;
}

bool rows_group(const Clustering *clustering, const RowSample *sample, Grouping *grouping,
                Error *error) {
    size_t count = sample ? sample->count : clustering->rows, groups = group_count(clustering);
    *grouping = (Grouping){0};
    if (!NEW_ZEROED(grouping->starts, groups + 1, error) || !NEW(grouping->order, count, error)) {
        grouping_free(grouping);
        return false;
    }
    for (size_t i = 0; i < count; i++)
        grouping->starts[group_of_row(clustering, sample ? sample->rows[i] : i)]++;
    for (size_t group = 0; group < groups; group++)
        grouping->starts[group + 1] += grouping->starts[group];
    for (size_t i = count; i-- > 0;) {
        size_t group = group_of_row(clustering, sample ? sample->rows[i] : i);
        grouping->order[--grouping->starts[group]] = (uint32_t)i;
    }
    return true;
}

void grouping_free(Grouping *grouping) {
    free(grouping->starts);
    free(grouping->order);
    *grouping = (Grouping){0};
}
