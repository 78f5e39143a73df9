#include "core/learn/pairs.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/base/select.h"
#include "core/learn/neighbor_table.h"

/* Neighbours are searched for a block of points at a time, with about this many in a block. */
enum { BLOCK_ENTRIES = 1 << 17 };

typedef struct {
    const Matrix *points;
    const uint32_t *k;
    const Options *options;
    NeighborIndex *index;
    Random random;
} Pairing;

static size_t positives_of(const Pairing *pairing, size_t point) {
    size_t fixed = pairing->options->fixed_neighbors;
    return size_min(fixed ? fixed : pairing->k[point], pairing->points->rows - 1);
}

/* How many neighbours a point with this many positives needs to see. */
static size_t reach_of(const Pairing *pairing, size_t positives) {
    const Options *options = pairing->options;
    size_t reach = options->fixed_neighbors ? positives : size_max(options->k_max, 2 * positives);
    return size_min(reach, pairing->points->rows - 1);
}

/* Draws a point that is neither the anchor nor in `sorted`, by counting past those that are. */
static uint32_t draw_stranger(Pairing *pairing, uint32_t anchor, const uint32_t *sorted,
                              size_t count) {
    uint32_t drawn = random_below(&pairing->random, pairing->points->rows - 1 - count);
    for (size_t i = 0; i < count && sorted[i] - (sorted[i] > anchor) <= drawn; i++)
        drawn++;
    return drawn + (drawn >= anchor);
}

static void add_pairs(Pairing *pairing, uint32_t anchor, uint32_t *neighbors, Pairs *pairs) {
    size_t positives = positives_of(pairing, anchor), reach = reach_of(pairing, positives);
    size_t negatives = size_min(positives, pairing->points->rows - 1 - positives);
    bool drawn = pairing->options->fixed_neighbors > 0;
    for (size_t i = 0; i < positives; i++)
        pairs->positive[pairs->positive_count++] = (Pair){anchor, neighbors[i]};
    if (drawn)
        qsort(neighbors, positives, sizeof *neighbors, compare_uint32);
    for (size_t i = 0; i < negatives; i++)
        pairs->negative[pairs->negative_count++] =
            (Pair){anchor, drawn ? draw_stranger(pairing, anchor, neighbors, positives)
                                 : neighbors[reach - negatives + i]};
}

static bool pair_block(Pairing *pairing, size_t first, size_t count, Pairs *pairs, Task *task) {
    size_t most = 0;
    for (size_t point = first; point < first + count; point++)
        most = size_max(most, positives_of(pairing, point));
    NeighborTable table;
    if (!neighbor_table_others(pairing->index, pairing->points, first, count,
                               reach_of(pairing, most), &table, task))
        return false;
    for (size_t i = 0; i < count; i++)
        add_pairs(pairing, first + i, table.rows + i * table.k, pairs);
    neighbor_table_free(&table);
    return task_check(task);
}

bool pairs_find(const Matrix *points, const uint32_t *k, const Options *options, Pairs *pairs,
                Task *task) {
    Pairing pairing = {points, k, options, neighbor_index_create(points, task), {options->seed}};
    size_t total = 0, block = BLOCK_ENTRIES / reach_of(&pairing, positives_of(&pairing, 0)) + 1;
    for (size_t point = 0; point < points->rows; point++)
        total += positives_of(&pairing, point);
    *pairs = (Pairs){0};
    bool ok = pairing.index && NEW(pairs->positive, total, &task->error) &&
              NEW(pairs->negative, total, &task->error);
    for (size_t first = 0; ok && first < points->rows; first += block)
        ok = pair_block(&pairing, first, size_min(block, points->rows - first), pairs, task);
    neighbor_index_free(pairing.index);
    if (!ok)
        pairs_free(pairs);
    return ok;
}

/* Turns the positive pairs around: a point's entries are the anchors that list it, ascending. */
static bool find_listers(const Pairs *pairs, size_t points, size_t *starts, uint32_t **listers,
                         Error *error) {
    if (!NEW(*listers, pairs->positive_count, error))
        return false;
    for (size_t i = 0; i < pairs->positive_count; i++)
        starts[pairs->positive[i].other]++;
    for (size_t point = 0; point < points; point++)
        starts[point + 1] += starts[point];
    for (size_t i = pairs->positive_count; i-- > 0;)
        (*listers)[--starts[pairs->positive[i].other]] = pairs->positive[i].anchor;
    return true;
}

bool pairs_keep_mutual(Pairs *pairs, size_t points, Error *error) {
    size_t *starts = NULL, kept = 0;
    uint32_t *listers = NULL;
    bool ok = NEW_ZEROED(starts, points + 1, error) &&
              find_listers(pairs, points, starts, &listers, error);
    for (size_t i = 0; ok && i < pairs->positive_count; i++) {
        Pair pair = pairs->positive[i];
        size_t first = starts[pair.anchor], count = starts[pair.anchor + 1] - first;
        if (bsearch(&pair.other, listers + first, count, sizeof *listers, compare_uint32))
            pairs->positive[kept++] = pair;
    }
    if (ok)
        pairs->positive_count = kept;
    free(starts);
    free(listers);
    return ok;
}

/* One point with a large k widens the search of its whole block, up to twice over. */
size_t pairs_search_memory(void) {
    return neighbor_table_memory(BLOCK_ENTRIES, 2);
}

void pairs_free(Pairs *pairs) {
    free(pairs->positive);
    free(pairs->negative);
    *pairs = (Pairs){0};
}
