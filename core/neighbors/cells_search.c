/* Each query meets its nearest cell first, which nearly settles its radius. Then the cells take
 * turns, nearest to the batch first, each meeting all the queries that still want it. */
#include "core/base/bits.h"
#include "core/base/memory.h"
#include "core/neighbors/cells.h"
#include "core/neighbors/shortlist.h"
#include "core/neighbors/vicinity.h"

enum { WORD_BITS = 64 };
enum { TILE = 4 * STRIP }; /* the most nodes in one product, which then stays in cache */

typedef struct {
    Shortlist shortlist;
    const float *center_squares; /* a place in the vicinity */
} Asker;

typedef struct {
    const Cells *cells;
    const Nodes *nodes;
    Batch *batch;
    Task *task;
    Vicinity vicinity;
    Asker *askers; /* the queries that do not repeat the one before */
    size_t asker_count;
    uint32_t *guests; /* the askers that meet the present cell */
    Shifted shifted;
    float *center_squares, *products, *bounds;
    uint64_t *turns; /* a place: how far it is from the batch, and below that its number */
    /* For each place, a bit an asker: whose home it is, and whose budget it lies within. */
    uint64_t *homes, *within;
    size_t words;     /* of one place */
    uint32_t *listed; /* working space */
} Scan;

static void choose_cells(const Scan *scan, size_t i, size_t budget) {
    const Kernels *kernels = scan->cells->kernels;
    size_t count = scan->vicinity.count, word = i / WORD_BITS;
    uint64_t bit = (uint64_t)1 << i % WORD_BITS;
    Asker *asker = &scan->askers[i];
    const float *squares = asker->center_squares = scan->center_squares + i * count;
    float cutoff = budget < scan->nodes->count
                       ? kernels->quantile(squares, scan->vicinity.sizes, count, budget)
                       : INFINITY;
    for (size_t j = kernels->sift(squares, NULL, count, cutoff, scan->listed); j-- > 0;)
        scan->within[scan->listed[j] * scan->words + word] |= bit;
    size_t home = first_least(squares, count);
    scan->homes[home * scan->words + word] |= bit;
    scan->within[home * scan->words + word] &= ~bit;
}

static void locate_askers(Scan *scan, size_t budget) {
    const Cells *cells = scan->cells;
    Batch *batch = scan->batch;
    for (size_t i = 0; i < batch->count; i++)
        if (!query_repeats(batch, i, cells->cols)) {
            size_t at = scan->asker_count++;
            cells_shift(cells, batch->queries[i].point, cells->origin, scan->shifted, at);
            scan->askers[at].shortlist =
                shortlist_start(&batch->queries[i], cells, scan->nodes, batch,
                                scan->bounds + at * shortlist_floats(batch));
        }
    shifted_squares(scan->shifted, scan->asker_count, scan->vicinity.centers, scan->vicinity.count,
                    cells->cols, scan->center_squares);
    for (size_t i = 0; i < scan->asker_count; i++)
        choose_cells(scan, i, budget);
}

static int compare_turns(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

static void order_turns(Scan *scan) {
    for (size_t place = 0; place < scan->vicinity.count; place++) {
        float sum = 0;
        for (size_t i = 0; i < scan->asker_count; i += LANES)
            sum += scan->askers[i].center_squares[place];
        scan->turns[place] = (uint64_t)float_bits(sum) << 32 | place;
    }
    qsort(scan->turns, scan->vicinity.count, sizeof *scan->turns, compare_turns);
}

/* The test is written so that NaN passes. */
static bool reaches(const Scan *scan, const Asker *asker, size_t place) {
    double reach = query_reach(asker->shortlist.query) * scan->cells->scale +
                   scan->cells->radii[scan->vicinity.cells[place]];
    return !(asker->center_squares[place] > reach * reach + TINY_SQUARE);
}

static Shortlist *guest_list(const Scan *scan, size_t guest) {
    return &scan->askers[scan->guests[guest]].shortlist;
}

static void propose(const Scan *scan, size_t guest, size_t first, size_t count) {
    Shortlist *shortlist = guest_list(scan, guest);
    uint32_t listed[TILE + LANES];
    Nominees offer = {first,
                      listed,
                      0,
                      scan->products + guest * TILE,
                      scan->cells->norms + first,
                      scan->shifted.norms[guest]};
    offer.count = scan->cells->kernels->sift(offer.products, offer.norms, count,
                                             shortlist->limit - offer.norm, listed);
    if (offer.count > 0)
        shortlist_add(shortlist, &offer);
}

static void meet(const Scan *scan, size_t cell, size_t guests) {
    const Cells *cells = scan->cells;
    for (size_t i = 0; i < guests; i++)
        cells_shift(cells, guest_list(scan, i)->query->point, matrix_row(&cells->centers, cell),
                    scan->shifted, i);
    const float *strips = cells->strips + cells->first_strips[cell] * STRIP * cells->cols;
    size_t end = cells->starts[cell + 1];
    for (size_t first = cells->starts[cell]; first < end; first += TILE) {
        size_t open = 0, count = size_min(end - first, TILE);
        while (open < guests && shortlist_is_closed(guest_list(scan, open), first))
            open++;
        if (open == guests || task_canceled(scan->task))
            return;
        for (size_t at = 0; at < count; at += STRIP, strips += STRIP * cells->cols)
            cells->kernels->multiply(scan->shifted.values, guests, strips, cells->cols,
                                     scan->products + at, TILE);
        for (size_t i = open; i < guests; i++)
            if (!shortlist_is_closed(guest_list(scan, i), first))
                propose(scan, i, first, count);
    }
}

static void take_turns(const Scan *scan, const uint64_t *wanting) {
    for (size_t turn = 0; turn < scan->vicinity.count && !task_canceled(scan->task); turn++) {
        size_t place = (uint32_t)scan->turns[turn], guests = 0;
        for (size_t word = 0; word < scan->words; word++)
            for (uint64_t bits = wanting[place * scan->words + word]; bits; bits &= bits - 1) {
                size_t i = word * WORD_BITS + __builtin_ctzll(bits);
                scan->guests[guests] = i;
                guests += reaches(scan, &scan->askers[i], place);
            }
        meet(scan, scan->vicinity.cells[place], guests);
    }
}

static void finish_queries(const Scan *scan) {
    Batch *batch = scan->batch;
    for (size_t i = 0, asker = 0; i < batch->count && !task_canceled(scan->task); i++)
        if (query_repeats(batch, i, scan->cells->cols))
            query_copy_answer(&batch->queries[i], &batch->queries[i - 1]);
        else
            shortlist_finish(&scan->askers[asker++].shortlist);
}

static bool scan_reserve(Scan *scan, Error *error) {
    size_t count = scan->batch->count, places = scan->vicinity.count;
    scan->words = (count + WORD_BITS - 1) / WORD_BITS;
    return NEW(scan->askers, count, error) && NEW(scan->guests, count, error) &&
           NEW(scan->shifted.values, count * scan->cells->cols, error) &&
           NEW(scan->shifted.norms, count, error) &&
           NEW(scan->center_squares, count * places + LANES, error) &&
           NEW(scan->products, count * TILE, error) &&
           NEW(scan->bounds, count * shortlist_floats(scan->batch) + LANES, error) &&
           NEW(scan->turns, places, error) &&
           NEW_ZEROED(scan->homes, places * scan->words, error) &&
           NEW_ZEROED(scan->within, places * scan->words, error) &&
           NEW(scan->listed, places + LANES, error);
}

static void scan_free(Scan *scan) {
    vicinity_free(&scan->vicinity);
    free(scan->askers);
    free(scan->guests);
    free(scan->shifted.values);
    free(scan->shifted.norms);
    free(scan->center_squares);
    free(scan->products);
    free(scan->bounds);
    free(scan->turns);
    free(scan->homes);
    free(scan->within);
    free(scan->listed);
}

bool cells_search(const Cells *cells, const Nodes *nodes, size_t budget, Batch *batch, Task *task,
                  Error *error) {
    Scan scan = {.cells = cells, .nodes = nodes, .batch = batch, .task = task};
    bool ok =
        vicinity_create(cells, batch, budget, &scan.vicinity, error) && scan_reserve(&scan, error);
    if (ok) {
        locate_askers(&scan, budget);
        order_turns(&scan);
        take_turns(&scan, scan.homes);
        take_turns(&scan, scan.within);
        finish_queries(&scan);
    }
    scan_free(&scan);
    return ok;
}
