/* Lengths are not known in advance, so the nodes go in rounds. The chunks of a round are searched
 * into buffers of their own, and then copied to their places, both in parallel. */
#include "core/neighbors/lists.h"

#include <string.h>

#include "core/base/memory.h"

enum { CHUNKS_PER_THREAD = 48 }; /* of a round; threads wait for half a chunk at its end */

typedef struct {
    Graph store; /* only its targets and weights, with the lists in the order they were judged */
    size_t used, room;
    size_t start[BATCH_QUERIES], length[BATCH_QUERIES];
    size_t offset; /* of its first list in the graph */
} Chunk;

typedef struct {
    const Search *search;
    size_t longest;
    ListJudge *judge;
    void *context;
    Task *task;
    Chunk *chunks;
    size_t first_chunk; /* of the round */
} Lister;

static bool reserve(Graph *graph, size_t *room, size_t entries, Error *error) {
    if (*room == 0) {
        *room = entries;
        return NEW(graph->targets, entries, error) && NEW(graph->weights, entries, error);
    }
    uint32_t *targets = realloc(graph->targets, size_product(entries, sizeof *targets));
    graph->targets = targets ? targets : graph->targets;
    float *weights = realloc(graph->weights, size_product(entries, sizeof *weights));
    graph->weights = weights ? weights : graph->weights;
    *room = entries;
    return (targets && weights) || FAIL_MEMORY(error);
}

/* Takes the node out of its own answer. It comes first unless earlier rows are equal to it; if
 * they crowd it out, the last of them goes instead. */
static Sighting drop_self(Query *query, size_t node) {
    size_t place = 0;
    while (place < query->count && query->nodes[place] != node && query->distances[place] == 0)
        place++;
    if (place < query->count && query->nodes[place] == node) {
        for (size_t i = place; i > 0; i--)
            query->nodes[i] = query->nodes[i - 1];
        query->nodes++;
        query->distances++;
    }
    query->count--;
    return (Sighting){node, query->count, query->distances, place};
}

static size_t judge_answer(const Lister *lister, Query *query, size_t node) {
    if (query->count == 0)
        return 0;
    Sighting sighting = drop_self(query, node);
    return lister->judge(lister->context, &sighting);
}

/* Copies whole vectors, which is quicker for short lists. Both ends have the room. */
static bool keep(Chunk *chunk, size_t member, const Query *query, size_t length, Error *error) {
    size_t needed = chunk->used + length + LANES;
    if (needed > chunk->room &&
        !reserve(&chunk->store, &chunk->room, needed + length * BATCH_QUERIES, error))
        return false;
    for (size_t i = 0; i < length; i += LANES) {
        memcpy(chunk->store.targets + chunk->used + i, query->nodes + i, LANES * sizeof(uint32_t));
        memcpy(chunk->store.weights + chunk->used + i, query->distances + i, LANES * sizeof(float));
    }
    chunk->start[member] = chunk->used;
    chunk->length[member] = length;
    chunk->used += length;
    return true;
}

/* One more than the estimates ask for, in case they are wrong, and one for the node itself. */
static size_t forecast(void *context, const float *estimates, size_t count) {
    const Lister *lister = context;
    size_t length =
        lister->judge(lister->context, &(Sighting){NODE_FORECAST, count - 1, estimates + 1, 0});
    return length ? size_min(length + 2, count) : 0;
}

static size_t capped(const Lister *lister, size_t width) {
    return size_min(width, lister->longest + 1);
}

static bool search_chunk(void *context, size_t index, Batch *batch, Error *error) {
    const Lister *lister = context;
    const Search *search = lister->search;
    Chunk *chunk = &lister->chunks[index];
    size_t first = (lister->first_chunk + index) * BATCH_QUERIES;
    size_t waiting[BATCH_QUERIES] = {0},
           count = size_min(search->nodes.count - first, BATCH_QUERIES);
    for (size_t i = 0; i < count; i++)
        waiting[i] = i;
    chunk->used = 0;
    /* With cells a second search costs as much as the first, and a wide one hardly more. */
    bool forecasting = search->plan.engine == ENGINE_CELLS;
    size_t width = forecasting ? capped(lister, search->plan.width * 3 / 2) : search->plan.width;
    for (; count > 0; width = capped(lister, 2 * width), forecasting = false) {
        if (!batch_start(batch, count, width, error))
            return false;
        batch->forecast = forecasting ? forecast : NULL;
        batch->forecast_context = context;
        batch->first_node = first + waiting[0];
        batch->end_node = first + waiting[count - 1] + 1;
        for (size_t i = 0; i < count; i++)
            batch->queries[i].point = node_point(&search->nodes, first + waiting[i]);
        if (!search_run(search, batch, lister->task, error))
            return false;
        count = 0;
        for (size_t i = 0; i < batch->count; i++) {
            size_t length = judge_answer(lister, &batch->queries[i], first + waiting[i]);
            if (length == 0)
                waiting[count++] = waiting[i];
            else if (!keep(chunk, waiting[i], &batch->queries[i], length, error))
                return false;
        }
    }
    task_report(lister->task, (double)first / (double)search->nodes.count);
    return true;
}

static void copy_chunk(const Chunk *chunk, size_t first, Graph *lists) {
    size_t count = size_min(lists->nodes - first, BATCH_QUERIES), at = chunk->offset;
    for (size_t member = 0; member < count;) {
        size_t from = chunk->start[member], length = 0; /* of a run that is already in order */
        for (; member < count && chunk->start[member] == from + length; member++) {
            length += chunk->length[member];
            lists->offsets[first + member + 1] = at + length;
        }
        memcpy(lists->targets + at, chunk->store.targets + from, length * sizeof(uint32_t));
        memcpy(lists->weights + at, chunk->store.weights + from, length * sizeof(float));
        at += length;
    }
}

static bool copy_round(const Lister *lister, size_t chunks, Graph *lists, size_t *room) {
    size_t first = lister->first_chunk * BATCH_QUERIES, end = lists->offsets[first];
    for (size_t i = 0; i < chunks; i++) {
        lister->chunks[i].offset = end;
        end += lister->chunks[i].used;
    }
    /* Room that is never touched costs nothing, so the forecast is generous. */
    size_t done = size_min(first + chunks * BATCH_QUERIES, lists->nodes);
    size_t forecast = end + (lists->nodes - done) * (end / done + 1) * 5 / 4;
    if (end > *room && !reserve(lists, room, forecast, &lister->task->error))
        return false;
#pragma omp parallel for num_threads(task_threads(lister->task, end - lists->offsets[first]))
    for (size_t i = 0; i < chunks; i++)
        copy_chunk(&lister->chunks[i], first + i * BATCH_QUERIES, lists);
    return true;
}

bool lists_find(const Search *search, size_t longest, ListJudge *judge, void *context, Graph *lists,
                Task *task) {
    size_t nodes = search->nodes.count, chunks = (nodes + BATCH_QUERIES - 1) / BATCH_QUERIES;
    size_t round = size_min(chunks, (size_t)CHUNKS_PER_THREAD * task->threads), room = 0;
    Lister lister = {search, longest, judge, context, task, NULL, 0};
    *lists = (Graph){.nodes = nodes};
    bool ok = NEW_ZEROED(lister.chunks, round, &task->error) &&
              NEW_ZEROED(lists->offsets, nodes + 1, &task->error);
    for (; ok && lister.first_chunk < chunks; lister.first_chunk += round) {
        size_t count = size_min(round, chunks - lister.first_chunk);
        ok = for_batches(count, search_chunk, &lister, task) &&
             copy_round(&lister, count, lists, &room);
    }
    for (size_t i = 0; lister.chunks && i < round; i++)
        graph_free(&lister.chunks[i].store);
    free(lister.chunks);
    if (!ok)
        graph_free(lists);
    return ok;
}
