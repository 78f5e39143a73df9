/* A table of nearest neighbours with the same number for each query. */
#pragma once

#include "core/neighbors/index.h"

/* Query i owns the k entries from i * k, nearest first. */
typedef struct {
    size_t k;
    uint32_t *rows;
    double *distances;
} NeighborTable;

/* The k nearest indexed points of each query. On failure `table` is empty. */
bool neighbor_table_find(const NeighborIndex *index, const Matrix *queries, size_t k,
                         NeighborTable *table, Task *task);

/* The same for `count` of the indexed points themselves, from `first` on. None lists itself, so k
 * is less than the number of points. */
bool neighbor_table_others(const NeighborIndex *index, const Matrix *points, size_t first,
                           size_t count, size_t k, NeighborTable *table, Task *task);

/* The same two for a single search, which builds an index of `points` and drops it again. */
bool neighbor_table_search(const Matrix *points, const Matrix *queries, size_t k,
                           NeighborTable *table, Task *task);
bool neighbor_table_within(const Matrix *points, size_t k, NeighborTable *table, Task *task);

void neighbor_table_free(NeighborTable *table);

static inline size_t neighbor_table_memory(size_t queries, size_t k) {
    return queries * (k + 1) * (sizeof(uint32_t) + sizeof(double));
}
