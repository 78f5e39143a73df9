/* The descent of one query through the tree, LANES boxes or points at a time. */
#pragma once

#include "core/neighbors/pool.h"
#include "core/neighbors/tree.h"
#include "core/neighbors/vector/settle.h"

/* A query in a node's own coordinates. */
typedef struct {
    float at[TREE_COLS_MAX];
    float slack; /* the most that rounding the coordinates can add to a distance */
} Local;

INLINE void localize(const double *origin, double scale, const double *point, size_t cols,
                     Local *local) {

    float length = 0;
#pragma GCC unroll 3
    for (size_t col = 0; col < cols; col++) {
        local->at[col] = (float)((point[col] - origin[col]) * scale);
        length += fabsf(local->at[col]);
    }
    local->slack = 2 * FLT_EPSILON * length + 1e-18F; /* the constant covers underflow */
}

/* Whatever is within the query's radius has a computed square of at most this. */
INLINE float square_limit(double scale, const Query *query, const Local *local) {
    float reach = (float)(query_reach(query) * scale) + local->slack;
    return reach * reach * (1 + (TREE_COLS_MAX + 8) * FLT_EPSILON);
}

INLINE unsigned all_within(const Floats squares[PARTS], float limit) {
    unsigned bits = 0;
#pragma GCC unroll 4
    for (unsigned part = 0; part < PARTS; part++)
        bits |= within(squares[part], limit) << part * VECTOR_LANES;
    return bits;
}

INLINE void box_squares(const float *boxes, const Local *local, size_t cols,
                        Floats squares[PARTS]) {
#pragma GCC unroll 4
    for (size_t part = 0; part < PARTS; part++)
        squares[part] = (Floats){0};
    const StoredFloats *low = (const StoredFloats *)boxes;
#pragma GCC unroll 3
    for (size_t col = 0; col < cols; col++, low += 2 * (size_t)PARTS)
#pragma GCC unroll 4
        for (size_t part = 0; part < PARTS; part++) {
            Floats gap = larger(low[part] - local->at[col], local->at[col] - low[PARTS + part]);
            squares[part] = add_square(squares[part], larger(gap, (Floats){0}));
        }
}

INLINE unsigned leaf_within(const float *leaf, const Local *local, size_t cols, float limit) {
    Floats squares[PARTS] = {0};
    const StoredFloats *values = (const StoredFloats *)leaf;
#pragma GCC unroll 3
    for (size_t col = 0; col < cols; col++, values += PARTS)
#pragma GCC unroll 4
        for (size_t part = 0; part < PARTS; part++)
            squares[part] = add_square(squares[part], values[part] - local->at[col]);
    return all_within(squares, limit);
}

/* Two leaves keep twice as many sums going. The second's bits are above the first's. */
INLINE unsigned leaves_within(const float *first, const float *second, const Local *local,
                              size_t cols, float limit) {
    Floats squares[2][PARTS] = {0};
    for (size_t col = 0; col < cols; col++)
#pragma GCC unroll 4
        for (size_t part = 0; part < PARTS; part++) {
            size_t at = col * PARTS + part;
            squares[0][part] =
                add_square(squares[0][part], local->at[col] - ((const StoredFloats *)first)[at]);
            squares[1][part] =
                add_square(squares[1][part], local->at[col] - ((const StoredFloats *)second)[at]);
        }
    return all_within(squares[0], limit) | all_within(squares[1], limit) << LANES;
}

/* A pile is in row order, so only its first nodes can be among the nearest. */
INLINE void take_pile(const TreeNode *pile, Query *query, const Nodes *nodes, Batch *batch) {
    if (query->count > batch->width)
        narrow(query, nodes, batch);
    for (size_t i = 0; i < size_min(pile->count, batch->width); i++)
        query->nodes[query->count++] = pile->first + i;
    narrow(query, nodes, batch);
}

INLINE void scan_block(size_t cols, const TreeNode *block, const Local *local,
                       const Floats gaps[PARTS], Query *query, const Nodes *nodes, Batch *batch) {
    float limit = square_limit(block->scale, query, local);
    unsigned open = all_within(gaps, limit) & first_bits(block->children);
    size_t count = query->count, full = batch->full, scanned = 0;
    const float *leaves = tree_leaf(block, cols, 0);
    uint32_t *listed = query->nodes, first = block->first, size = block->count;
    while (open) {
        size_t from = (size_t)__builtin_ctz(open) * LANES;
        open &= open - 1;
        if (cols > POOL_COLS_MAX && open) {
            size_t next = (size_t)__builtin_ctz(open) * LANES;
            open &= open - 1;
            unsigned near =
                leaves_within(leaves + from * cols, leaves + next * cols, local, cols, limit);
            count += list_bits(near & first_bits(LANES), first + from, listed + count);
            count += list_bits(near >> LANES & first_bits(size_min(size - next, LANES)),
                               first + next, listed + count);
            scanned += 2;
        } else {
            unsigned near = leaf_within(leaves + from * cols, local, cols, limit) &
                            first_bits(size_min(size - from, LANES));
            count += list_bits(near, first + from, listed + count);
            scanned++;
        }
        if (count >= full) {
            query->count = count;
            narrow(query, nodes, batch);
            count = query->count;
            limit = square_limit(block->scale, query, local);
            open &= all_within(gaps, limit);
        }
    }
    query->count = count;
    batch->effort += scanned;
}

INLINE unsigned nearest_open(const Floats gaps[PARTS], unsigned open) {
    const float *squares = (const float *)gaps;
    uint32_t best = UINT32_MAX;
    for (; open; open &= open - 1) {
        uint32_t lane = __builtin_ctz(open), key = float_bits(squares[lane]) / LANES * LANES + lane;
        best = key < best ? key : best;
    }
    return best % LANES;
}

KERNEL static void walk(const TreeNode *node, Query *query, const Nodes *nodes, Batch *batch);

INLINE void walk_with(size_t cols, const TreeNode *node, Query *query, const Nodes *nodes,
                      Batch *batch) {
    Local local;
    Floats gaps[PARTS];
    localize(tree_origin(node), node->scale, query->point, cols, &local);
    box_squares(tree_boxes(node, cols), &local, cols, gaps);
    batch->effort += 3; /* boxes have two corners, and the query had to be moved */
    if (node->kind == TREE_BLOCK) {
        scan_block(cols, node, &local, gaps, query, nodes, batch);
        return;
    }
    float radius = query->radius;
    unsigned open =
        all_within(gaps, square_limit(node->scale, query, &local)) & first_bits(node->children);
    while (open) {
        unsigned child = nearest_open(gaps, open);
        open ^= 1U << child;
        walk(node->child[child], query, nodes, batch);
        if (query->radius != radius) {
            radius = query->radius;
            open &= all_within(gaps, square_limit(node->scale, query, &local));
        }
    }
}

KERNEL static void walk(const TreeNode *node, Query *query, const Nodes *nodes, Batch *batch) {
    if (node->kind == TREE_PILE)
        take_pile(node, query, nodes, batch);
    else if (nodes->cols == 2)
        walk_with(2, node, query, nodes, batch);
    else if (nodes->cols == 3)
        walk_with(3, node, query, nodes, batch);
    else
        walk_with(nodes->cols, node, query, nodes, batch);
}

INLINE void scan_with(size_t cols, const Pool *pool, Query *query, const Nodes *nodes,
                      Batch *batch) {
    Local local;
    localize(pool->center, pool->scale, query->point, cols, &local);
    float limit = square_limit(pool->scale, query, &local);
    size_t count = 0, full = batch->full, size = pool->count;
    const float *values = pool->values;
    const uint32_t *ids = pool->nodes;
    uint32_t *listed = query->nodes;
    for (size_t from = 0; from < size; from += LANES) {
        unsigned near = leaf_within(values + from * cols, &local, cols, limit);
        if (size - from < LANES)
            near &= first_bits(size - from);
        count += list_chosen(near, ids + from, 0, listed + count);
        if (count >= full) {
            query->count = count;
            narrow(query, nodes, batch);
            count = query->count;
            limit = square_limit(pool->scale, query, &local);
        }
    }
    query->count = count;
}

KERNEL static void scan(const Pool *pool, Query *query, const Nodes *nodes, Batch *batch) {
    if (nodes->cols == 2)
        scan_with(2, pool, query, nodes, batch);
    else if (nodes->cols == 3)
        scan_with(3, pool, query, nodes, batch);
    else
        scan_with(size_min(nodes->cols, POOL_COLS_MAX), pool, query, nodes, batch);
}
