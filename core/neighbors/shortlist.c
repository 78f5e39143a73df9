#include "core/neighbors/shortlist.h"

#include "core/base/bits.h"
#include "core/base/memory.h"

Shortlist shortlist_start(Query *query, const Cells *cells, const Nodes *nodes, Batch *batch,
                          float *space) {
    return (Shortlist){query, INFINITY, space, space + batch->full, cells, nodes, batch};
}

static void follow_radius(Shortlist *shortlist) {
    double reach = query_reach(shortlist->query) * shortlist->cells->scale;
    shortlist->limit = (float)(reach * reach * (1 + 2 * FLT_EPSILON) + TINY_SQUARE);
}

static void drop_distant(Shortlist *shortlist) {
    Query *query = shortlist->query;
    uint32_t *staying = shortlist->batch->unsorted, *nodes = query->nodes;
    float *lowers = shortlist->lowers, *uppers = shortlist->uppers;
    size_t kept =
        shortlist->cells->kernels->sift(lowers, NULL, query->count, shortlist->limit, staying);
    size_t settled = 0;
    for (; settled < kept && staying[settled] < query->settled; settled++)
        query->distances[settled] = query->distances[staying[settled]];
    for (size_t i = 0; i < kept; i++) {
        size_t from = staying[i];
        nodes[i] = nodes[from];
        lowers[i] = lowers[from];
        uppers[i] = uppers[from];
    }
    query->count = kept;
    query->settled = settled;
}

/* Shrinks the radius to one that surely holds `wanted` candidates and about `spare` more at the
 * most, and drops those surely outside. */
static void weed(Shortlist *shortlist, size_t wanted, size_t spare) {
    Query *query = shortlist->query;
    double square = shortlist->cells->kernels->tighten(shortlist->uppers, query->count, wanted,
                                                       wanted + spare, shortlist->limit);
    float radius =
        (float)(sqrt(square) / shortlist->cells->scale * (1 + FLT_EPSILON)) + FLT_TRUE_MIN;
    query->radius = radius < query->radius ? radius : query->radius;
    follow_radius(shortlist);
    drop_distant(shortlist);
}

static void make_room(Shortlist *shortlist) {
    Query *query = shortlist->query;
    Batch *batch = shortlist->batch;
    weed(shortlist, batch->width, batch->width / 8);
    if (query->count <= (batch->width + batch->full) / 2)
        return;
    shortlist->cells->kernels->narrow(query, shortlist->nodes, batch);
    follow_radius(shortlist);
    for (size_t i = 0; i < query->count; i++) {
        double distance = query->distances[i] * shortlist->cells->scale;
        shortlist->lowers[i] = (float)(distance * distance * (1 - 2 * FLT_EPSILON));
        shortlist->uppers[i] = (float)(distance * distance * (1 + 2 * FLT_EPSILON)) + TINY_SQUARE;
    }
}

void shortlist_add(Shortlist *shortlist, const Nominees *offer) {
    Query *query = shortlist->query;
    uint32_t *nodes = query->nodes;
    float *lowers = shortlist->lowers, *uppers = shortlist->uppers;
    float error = 3 * cells_tolerance(shortlist->cells), norm = offer->norm;
    for (size_t next = 0, full = shortlist->batch->full; next < offer->count;) {
        size_t count = query->count, end = size_min(offer->count, next + full - count);
        for (float limit = shortlist->limit; next < end; next++) {
            size_t at = offer->listed[next];
            float lengths = offer->norms[at] + norm, lower = offer->products[at] + lengths;
            float upper = lower + error * lengths + TINY_SQUARE;
            lowers[count] = lower > 0 ? lower : 0;
            uppers[count] = upper < INFINITY ? upper : INFINITY;
            nodes[count] = offer->first + at;
            count += !(lower > limit);
        }
        query->count = count;
        if (count == full)
            make_room(shortlist);
    }
}

/* Shows the batch's forecast the distances that the lower bounds suggest. */
static size_t forecast_need(const Shortlist *shortlist) {
    const Query *query = shortlist->query;
    Batch *batch = shortlist->batch;
    float *estimates = (float *)batch->squares;
    for (size_t i = 0; i < query->count; i++) {
        batch->keys[i] = float_bits((float)(sqrtf(shortlist->lowers[i]) / shortlist->cells->scale));
        estimates[i] = 0;
    }
    shortlist->cells->kernels->rank(batch->keys, query->count, batch->ranks);
    for (size_t i = 0; i < query->count; i++)
        estimates[batch->ranks[i]] = bits_float(batch->keys[i]);
    for (size_t i = 1; i < query->count; i++) /* ties left gaps */
        estimates[i] = estimates[i] > 0 ? estimates[i] : estimates[i - 1];
    return batch->forecast(batch->forecast_context, estimates, batch->width);
}

void shortlist_finish(Shortlist *shortlist) {
    Batch *batch = shortlist->batch;
    weed(shortlist, batch->width, 1);
    if (batch->forecast && shortlist->query->count <= COUNTED_RANKS_MAX) {
        size_t need = forecast_need(shortlist);
        if (need == 0)
            query_restart(shortlist->query, 0);
        else if (need < batch->width)
            weed(shortlist, need, 1);
    }
    shortlist->cells->kernels->finish(shortlist->query, shortlist->nodes, batch);
}
