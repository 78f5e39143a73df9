#include "core/space/reduce.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/space/reduce_groups.h"
#include "core/space/reduce_locate.h"
#include "core/space/reduce_sample.h"

enum { NODES = 16000, NODES_MAX = 29000, NODES_PER_CLUSTER = 100, FEW_COLS = 3 };

/* Thin shapes in few columns need more nodes, and their graph costs less. A table that would not
 * even shrink by half is left whole. */
size_t reduce_size(size_t rows, size_t cols, const Options *used) {
    if (used->reduce != REDUCE_AUTO || used->method != METHOD_AUTO)
        return 0;
    size_t size = size_max(NODES, size_product(used->clusters, NODES_PER_CLUSTER));
    size = cols <= FEW_COLS ? NODES_MAX : size_min(size, NODES_MAX);
    return rows > 2 * size ? size : 0;
}

bool masses_add_up(const Dataset *data, const uint32_t *node_of_row, size_t nodes, double *masses,
                   Error *error) {
    enum { FRACTION_BITS = 90 }; /* which leaves room for 2^32 rows */
    memset(masses, 0, nodes * sizeof *masses);
    if (!data->weights) {
        for (size_t row = 0; row < data->rows; row++)
            masses[node_of_row[row]]++;
        return true;
    }
    unsigned __int128 *sums = NULL;
    if (!NEW_ZEROED(sums, nodes, error))
        return false;
    for (size_t row = 0; row < data->rows; row++) /* a node's heaviest row sets its unit */
        masses[node_of_row[row]] = fmax(masses[node_of_row[row]], data->weights[row]);
    for (size_t row = 0; row < data->rows; row++)
        sums[node_of_row[row]] += (unsigned __int128)ldexp(
            data->weights[row], FRACTION_BITS - ilogb(masses[node_of_row[row]]));
    for (size_t node = 0; node < nodes; node++)
        if (sums[node])
            masses[node] = ldexp((double)sums[node], ilogb(masses[node]) - FRACTION_BITS);
    free(sums);
    return true;
}

/* Rows that differ can have equal points, and then one of their nodes gets them all. */
static bool drop_empty_nodes(Reduction *reduction, size_t rows, Error *error) {
    Matrix *points = &reduction->points;
    uint32_t *renumbered = NULL;
    if (!NEW(renumbered, points->rows, error))
        return false;
    size_t kept = 0;
    for (size_t node = 0; node < points->rows; node++) {
        renumbered[node] = kept;
        if (reduction->masses[node] == 0)
            continue;
        memmove(matrix_row(points, kept), matrix_row(points, node), points->cols * sizeof(double));
        reduction->masses[kept] = reduction->masses[node];
        reduction->row_of_node[kept++] = reduction->row_of_node[node];
    }
    for (size_t row = 0; kept < points->rows && row < rows; row++)
        reduction->node_of_row[row] = renumbered[reduction->node_of_row[row]];
    points->rows = kept;
    free(renumbered);
    return true;
}

bool reduce_rows(const Space *space, const Dataset *data, size_t size, Reduction *reduction,
                 Task *task) {
    Error *error = &task->error;
    *reduction = (Reduction){0};
    Cover cover = {.rows = {space, data, NULL, data->rows}, .reduction = reduction};
    size_t count = 0;
    bool ok =
        lots_draw(data, &cover.lots, task) &&
        lots_pick(cover.lots, data->rows, size, &reduction->row_of_node, &count, task) &&
        rows_to_points(&(Rows){space, data, reduction->row_of_node, count}, &reduction->points,
                       task) &&
        router_build(&reduction->points, NULL, count, &cover.router, task) &&
        NEW(reduction->node_of_row, data->rows, error) && NEW(cover.distances, data->rows, error) &&
        rows_route(&cover.rows, &cover.router, reduction->node_of_row, cover.distances, task) &&
        (count < size || cover_small_groups(&cover, size / EXTRA_NODES_DIVISOR, task)) &&
        NEW(reduction->masses, reduction->points.rows, error) &&
        masses_add_up(data, reduction->node_of_row, reduction->points.rows, reduction->masses,
                      error) &&
        drop_empty_nodes(reduction, data->rows, error);
    free(cover.lots);
    free(cover.distances);
    router_free(&cover.router);
    if (!ok)
        reduction_free(reduction);
    return ok;
}

void reduction_free(Reduction *reduction) {
    matrix_free(&reduction->points);
    free(reduction->masses);
    free(reduction->row_of_node);
    free(reduction->node_of_row);
    *reduction = (Reduction){0};
}

size_t reduce_memory(size_t rows, size_t cols, size_t size) {
    enum { ROW_BYTES = sizeof(double) + sizeof(float) + sizeof(uint32_t) + 1, THREADS = 4 };
    size_t nodes = size + size / EXTRA_NODES_DIVISOR;
    return rows * ROW_BYTES + 2 * nodes * cols * sizeof(double) + locator_memory(nodes, cols) +
           THREADS * rows_block_memory(cols);
}
