/* Reduces a large table to weighted representatives, which are rows of it.
 *
 * They are a sample of the distinct rows, so their graph is like that of the whole table, and each
 * row goes to a near one. Small groups that lie apart then get nodes of their own. Nothing depends
 * on the threads or on the order of the rows.
 *
 * Summaries merge: the representatives of several tables, with their masses as weights, are a table
 * that can be reduced or clustered like any other. */
#pragma once

#include <stdint.h>

#include "core/space/space.h"

typedef struct {
    Matrix points;         /* a node; no two are equal */
    double *masses;        /* a node: the weight of its rows, above 0 */
    uint32_t *row_of_node; /* the row that it is */
    uint32_t *node_of_row;
} Reduction;

/* How many nodes to aim for, or 0 if every row is to be kept. */
size_t reduce_size(size_t rows, size_t cols, const Options *used);

/* Makes at most `size` nodes and an eighth more. `space` is NULL if the cells are the points. On
 * failure the reduction is empty. */
bool reduce_rows(const Space *space, const Dataset *data, size_t size, Reduction *reduction,
                 Task *task);
void reduction_free(Reduction *reduction);

/* The most bytes that reduce_rows holds, for points of so many columns. */
size_t reduce_memory(size_t rows, size_t cols, size_t size);

/* Fills the nodes' masses. The sums are exact enough not to depend on the order of the rows. */
bool masses_add_up(const Dataset *data, const uint32_t *node_of_row, size_t nodes, double *masses,
                   Error *error);
