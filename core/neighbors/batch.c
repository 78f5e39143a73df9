#include "core/neighbors/batch.h"

#include <string.h>

#include "core/base/memory.h"

bool batch_start(Batch *batch, size_t count, size_t width, Error *error) {
    size_t full = 2 * width + LANES, room = full + 4 * (size_t)LANES;
    size_t bytes =
        count * sizeof(Query) + room * sizeof(double) + (4 + 2 * count) * room * sizeof(uint32_t);
    if (bytes > batch->storage_bytes) {
        free(batch->storage);
        batch->storage = allocate_zeroed(bytes, 1, error);
        batch->storage_bytes = batch->storage ? bytes : 0;
        if (!batch->storage)
            return false;
    }
    batch->count = count;
    batch->width = width;
    batch->full = full;
    batch->forecast = NULL;
    batch->first_node = batch->end_node = 0;
    batch->queries = batch->storage;
    batch->squares = (double *)(batch->queries + count);
    batch->keys = (uint32_t *)(batch->squares + room);
    batch->rows = batch->keys + room;
    batch->ranks = batch->rows + room;
    batch->unsorted = batch->ranks + room;
    uint32_t *next = batch->unsorted + room;
    for (size_t i = 0; i < count; i++, next += 2 * room)
        batch->queries[i] =
            (Query){.radius = INFINITY, .nodes = next, .distances = (float *)(next + room)};
    return true;
}

void batch_free(Batch *batch) {
    free(batch->storage);
    *batch = (Batch){0};
}

static int compare_entries(const void *first, const void *second, void *context) {
    const Batch *batch = context;
    uint32_t a = *(const uint32_t *)first, b = *(const uint32_t *)second;
    if (batch->keys[a] != batch->keys[b])
        return batch->keys[a] < batch->keys[b] ? -1 : 1;
    return (batch->rows[a] > batch->rows[b]) - (batch->rows[a] < batch->rows[b]);
}

void batch_rank_by_sorting(Batch *batch, size_t count, const Nodes *nodes) {
    uint32_t *order = (uint32_t *)batch->squares; /* free once the keys are made */
    for (size_t i = 0; i < count; i++) {
        order[i] = i;
        batch->rows[i] = nodes->row_of_node[batch->unsorted[i]];
    }
    qsort_r(order, count, sizeof *order, compare_entries, batch);
    for (size_t i = 0; i < count; i++)
        batch->ranks[order[i]] = i;
}

void query_copy_answer(Query *query, const Query *from) {
    query->count = query->settled = from->count;
    memcpy(query->nodes, from->nodes, from->count * sizeof *from->nodes);
    memcpy(query->distances, from->distances, from->count * sizeof *from->distances);
}
