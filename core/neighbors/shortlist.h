/* A query's candidates in the search by cells, each with bounds on its scaled squared distance.
 *
 * Measuring a candidate means fetching a long row from memory. The bounds alone weed out nearly all
 * the losers, so measuring waits until the end, or until ties or rounding leave too many. */
#pragma once

#include "core/neighbors/cells.h"

/* Covers underflow in a product of any length. */
#define TINY_SQUARE 1e-30F

typedef struct {
    Query *query;
    float limit; /* a candidate with a larger lower bound is out of the query's reach */
    float *lowers, *uppers;
    const Cells *cells;
    const Nodes *nodes;
    Batch *batch;
} Shortlist;

static inline size_t shortlist_floats(const Batch *batch) {
    return 2 * batch->full;
}

/* `space` holds shortlist_floats. */
Shortlist shortlist_start(Query *query, const Cells *cells, const Nodes *nodes, Batch *batch,
                          float *space);

/* Some of the nodes from `first` on, with their products with the query and their squared lengths.
 */
typedef struct {
    size_t first;
    const uint32_t *listed; /* counted from the first */
    size_t count;
    const float *products, *norms;
    float norm; /* the query's; any of these that is NaN is unknown */
} Nominees;

void shortlist_add(Shortlist *shortlist, const Nominees *offer);

/* Whether the query is filled with copies of its point that all come before this node's row. */
static inline bool shortlist_is_closed(const Shortlist *shortlist, size_t node) {
    const Query *query = shortlist->query;
    const uint32_t *rows = shortlist->nodes->row_of_node;
    size_t width = shortlist->batch->width;
    return query->radius == 0 && query->settled >= width &&
           rows[query->nodes[width - 1]] < rows[node];
}

/* Measures the candidates that are still needed, and leaves the answer in the query. */
void shortlist_finish(Shortlist *shortlist);
