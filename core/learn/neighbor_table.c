#include "core/learn/neighbor_table.h"

#include "core/base/memory.h"

bool neighbor_table_find(const NeighborIndex *index, const Matrix *queries, size_t k,
                         NeighborTable *table, Task *task) {
    size_t entries = size_product(queries->rows, k);
    *table = (NeighborTable){.k = k};
    if (NEW(table->rows, entries, &task->error) && NEW(table->distances, entries, &task->error) &&
        neighbor_index_query(index, queries, k, table->rows, table->distances, task))
        return true;
    neighbor_table_free(table);
    return false;
}

bool neighbor_table_others(const NeighborIndex *index, const Matrix *points, size_t first,
                           size_t count, size_t k, NeighborTable *table, Task *task) {
    Matrix queries = {count, points->cols, matrix_row(points, first)};
    if (!neighbor_table_find(index, &queries, k + 1, table, task))
        return false;
    table->k = k;
    for (size_t query = 0; query < count; query++) {
        /* Among equal points, the query itself need not come first. */
        size_t from = query * (k + 1), own = 0;
        for (size_t j = 0; j < k; j++) {
            own |= table->rows[from + j] == first + query;
            table->rows[query * k + j] = table->rows[from + j + own];
            table->distances[query * k + j] = table->distances[from + j + own];
        }
    }
    return true;
}

bool neighbor_table_search(const Matrix *points, const Matrix *queries, size_t k,
                           NeighborTable *table, Task *task) {
    *table = (NeighborTable){0};
    NeighborIndex *index = neighbor_index_create(points, task);
    bool ok = index && neighbor_table_find(index, queries, k, table, task);
    neighbor_index_free(index);
    return ok;
}

bool neighbor_table_within(const Matrix *points, size_t k, NeighborTable *table, Task *task) {
    *table = (NeighborTable){0};
    NeighborIndex *index = neighbor_index_create(points, task);
    bool ok = index && neighbor_table_others(index, points, 0, points->rows, k, table, task);
    neighbor_index_free(index);
    return ok;
}

void neighbor_table_free(NeighborTable *table) {
    free(table->rows);
    free(table->distances);
    *table = (NeighborTable){0};
}
