/* Settling a query: measuring what was proposed to it, and sorting that without a branch.
 *
 * A key's place is the number of keys below it. For the few dozen keys of a query, counting that
 * with vectors is several times faster than any sort that has to guess at branches. */
#pragma once

#include <string.h>

#include "core/base/bits.h"
#include "core/base/matrix.h"
#include "core/base/memory.h"
#include "core/neighbors/vector/types.h"

KERNEL static void rank(const uint32_t *keys, size_t count, uint32_t *ranks) {
    for (size_t i = 0; i < count; i += 2 * (size_t)VECTOR_LANES) {
        const StoredInts *mine = (const StoredInts *)(keys + i);
        Ints first = mine[0], second = mine[1], below_first = {0}, below_second = {0};
#pragma GCC unroll 2
        for (size_t j = 0; j < count; j++) {
            Ints other = (Ints){0} + (int32_t)keys[j];
            below_first = count_less(below_first, other, first);
            below_second = count_less(below_second, other, second);
        }
        ((StoredInts *)(ranks + i))[0] = below_first;
        ((StoredInts *)(ranks + i))[1] = below_second;
    }
}

INLINE void measure_narrow(size_t cols, const Query *query, const Nodes *nodes, double *squares) {
    for (size_t i = query->settled; i < query->count; i++) {
        size_t node = query->nodes[i];
        const double *other =
            nodes->values + (nodes->by_row ? nodes->row_of_node[node] : node) * cols;
        squares[i] = squared_distance(query->point, other, cols);
    }
}

typedef double Four __attribute__((vector_size(32), aligned(8), may_alias));

/* Four nodes and four columns at a time, in the same order for every instruction set. The last four
 * columns may overlap those before, and then `fresh` leaves those out. */
INLINE void measure_wide(const Query *query, const Nodes *nodes, double *squares) {
    static const double STEP[] = {0, 0, 0, 1, 1, 1, 1};
    size_t last = nodes->cols - 4;
    const Four fresh = *(const Four *)(STEP + (nodes->cols - 1) % 4);
    for (size_t i = query->settled; i < query->count; i += 4) {
        const double *others[4];
        Four sums[4];
#pragma GCC unroll 4
        for (size_t j = 0; j < 4; j++) {
            others[j] = node_point(nodes, query->nodes[size_min(i + j, query->count - 1)]);
            Four gap = *(const Four *)(query->point + last) - *(const Four *)(others[j] + last);
            sums[j] = gap * gap * fresh;
        }
        for (size_t col = 0; col < last; col += 4)
#pragma GCC unroll 4
            for (size_t j = 0; j < 4; j++) {
                Four gap = *(const Four *)(query->point + col) - *(const Four *)(others[j] + col);
                sums[j] += gap * gap;
            }
        Four first = __builtin_shufflevector(sums[0], sums[1], 0, 4, 2, 6) +
                     __builtin_shufflevector(sums[0], sums[1], 1, 5, 3, 7);
        Four second = __builtin_shufflevector(sums[2], sums[3], 0, 4, 2, 6) +
                      __builtin_shufflevector(sums[2], sums[3], 1, 5, 3, 7);
        *(Four *)(squares + i) = __builtin_shufflevector(first, second, 0, 1, 4, 5) +
                                 __builtin_shufflevector(first, second, 2, 3, 6, 7);
    }
}

/* Fills the batch's keys with the bits of the query's distances, which sort as they do. */
INLINE void measure(const Query *query, const Nodes *nodes, Batch *batch) {
    double *squares = batch->squares;
    uint32_t *keys = batch->keys;
    if (nodes->cols >= 4)
        measure_wide(query, nodes, squares);
    else if (nodes->cols == 3)
        measure_narrow(3, query, nodes, squares);
    else if (nodes->cols == 2)
        measure_narrow(2, query, nodes, squares);
    else
        measure_narrow(1, query, nodes, squares);
    for (size_t i = 0; i < query->settled; i += VECTOR_LANES)
        *(StoredFloats *)(keys + i) = *(const StoredFloats *)(query->distances + i);
    for (size_t i = query->settled, count = query->count; i < count; i += 8)
#pragma omp simd
        for (size_t lane = 0; lane < 8; lane++) {
            uint32_t key = float_bits((float)sqrt(squares[i + lane]));
            keys[i + lane] = key < float_bits(FLT_MAX) ? key : float_bits(FLT_MAX);
        }
}

/* Moves each node to its rank. False if ranks collided, which equal keys do. */
INLINE bool place(Query *query, const Batch *batch) {
    const uint32_t *ranks = batch->ranks, *unsorted = batch->unsorted, *keys = batch->keys;
    uint32_t *nodes = query->nodes;
    float *distances = query->distances;
    size_t count = query->count, sum = 0;
    for (size_t i = 0; i < count; i++) {
        size_t at = ranks[i];
        nodes[at] = unsorted[i];
        distances[at] = bits_float(keys[i]);
        sum += at;
    }
    return 2 * sum + count == count * count;
}

/* The same where equal keys share a rank: each is inserted among those that came before, by row. */
INLINE void place_ties(Query *query, const Nodes *nodes, const Batch *batch) {
    const uint32_t *row_of_node = nodes->row_of_node;
    uint32_t *placed = query->nodes, *taken = batch->rows;
    memset(taken, 0, query->count * sizeof *taken);
    for (size_t i = 0; i < query->count; i++) {
        uint32_t node = batch->unsorted[i], first = batch->ranks[i], at = first + taken[first]++;
        query->distances[at] = bits_float(batch->keys[i]);
        for (; at > first && row_of_node[placed[at - 1]] > row_of_node[node]; at--)
            placed[at] = placed[at - 1];
        placed[at] = node;
    }
}

KERNEL static void settle(Query *query, const Nodes *nodes, Batch *batch) {
    size_t count = query->count;
    if (query->settled == count)
        return;
    for (size_t i = 0; i < count; i += VECTOR_LANES)
        *(StoredInts *)(batch->unsorted + i) = *(const StoredInts *)(query->nodes + i);
    measure(query, nodes, batch);
    if (count <= COUNTED_RANKS_MAX)
        rank(batch->keys, count, batch->ranks);
    else
        batch_rank_by_sorting(batch, count, nodes);
    if (!place(query, batch))
        place_ties(query, nodes, batch);
    while (count > 0 && query->distances[count - 1] > query->radius)
        count--;
    query->count = query->settled = count;
}

KERNEL static void narrow(Query *query, const Nodes *nodes, Batch *batch) {
    if (batch->gives_up) {
        query_restart(query, 0);
        return;
    }
    settle(query, nodes, batch);
    if (query->count < batch->width)
        return;
    query->count = query->settled = batch->width;
    query->radius = query->distances[batch->width - 1];
}

KERNEL static void finish(Query *query, const Nodes *nodes, Batch *batch) {
    settle(query, nodes, batch);
    /* Past the width, narrowing may have dropped some of the ties at the radius. */
    while (query->count > batch->width && query->distances[query->count - 1] == query->radius)
        query->settled = --query->count;
}
