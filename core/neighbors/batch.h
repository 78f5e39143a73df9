/* A batch of queries and what each has found so far. One thread owns a batch.
 *
 * Every search works alike: single-precision arithmetic with a bound on its error proposes each
 * node that may be within a query's radius, and the proposals are then settled. That is, they are
 * measured in double precision, rounded to float, and sorted by distance and then by row. So the
 * answer does not depend on the kind of search, on the vector code or on the order of visits.
 * Rounding also makes ties of distances that differ only because decimals are inexact in binary. */
#pragma once

#include <float.h>
#include <math.h>
#include <stdint.h>

#include "core/base/error.h"

/* Kernels work on this many values at once, and may touch twice as many past the end of an array.
 */
enum { LANES = 16 };

/* The points that are searched, in an order that keeps near ones close. */
typedef struct {
    size_t count, cols;
    uint32_t *row_of_node;
    const double *values;
    bool by_row; /* whether `values` is still in the order of the rows */
} Nodes;

static inline const double *node_point(const Nodes *nodes, size_t node) {
    return nodes->values + (nodes->by_row ? nodes->row_of_node[node] : node) * nodes->cols;
}

static inline bool points_equal(const double *a, const double *b, size_t cols) {
    size_t col = 0;
    while (col < cols && a[col] == b[col])
        col++;
    return col == cols;
}

typedef struct {
    const double *point;
    float radius; /* nothing farther is wanted */
    uint32_t *nodes;
    float *distances;      /* known for the settled nodes, which come first */
    size_t count, settled; /* a search ends with at least the batch's width, all settled */
} Query;

typedef struct {
    Query *queries;
    size_t count;
    size_t width;  /* how many neighbours each query must get */
    size_t full;   /* a query with this many nodes is settled before it takes more */
    size_t effort; /* how many vectors of points or boxes the tree has tested */

    /* Optional: the queries are nodes from the first up to the end. batch_start clears it. */
    size_t first_node, end_node;

    bool gives_up; /* narrowing empties a query and makes its radius 0, instead of sorting it */

    /* Optional. Given `count` estimated distances of a query, in ascending order, says how many of
     * its neighbours are needed after all: up to the width, or 0 if the width is too small. The
     * search by cells then measures no more than that. batch_start clears it. */
    size_t (*forecast)(void *context, const float *estimates, size_t count);
    void *forecast_context;

    /* Working space for settling one query. */
    double *squares;
    uint32_t *keys, *rows, *ranks, *unsorted;

    void *storage;
    size_t storage_bytes;
} Batch;

/* Lays out `count` queries, whose points the caller then sets. A zeroed batch is a valid start. */
bool batch_start(Batch *batch, size_t count, size_t width, Error *error);
void batch_free(Batch *batch);

/* Ranking by counting takes quadratic time, and past this many keys a comparison sort is quicker.
 */
enum { COUNTED_RANKS_MAX = 4096 };

/* Fills the batch's ranks from its first `count` keys and unsorted nodes, by such a sort. */
void batch_rank_by_sorting(Batch *batch, size_t count, const Nodes *nodes);

static inline void query_restart(Query *query, float radius) {
    query->radius = radius;
    query->count = query->settled = 0;
}

/* No true distance above this rounds to the query's radius or less. */
static inline double query_reach(const Query *query) {
    return query->radius < FLT_MAX ? query->radius * (1.0 + FLT_EPSILON) + FLT_TRUE_MIN : INFINITY;
}

/* Whether a query has the same point as the one before it, and so the same answer. */
static inline bool query_repeats(const Batch *batch, size_t query, size_t cols) {
    return query > 0 &&
           points_equal(batch->queries[query].point, batch->queries[query - 1].point, cols);
}

void query_copy_answer(Query *query, const Query *from);
