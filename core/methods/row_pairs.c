#include "core/methods/row_pairs.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/neighbors/index.h"

/* Copies the points and their k in the order of their first rows, which go to `rows`. */
static bool order_by_row(const Clustering *clustering, Matrix *points, uint32_t *k, uint32_t *rows,
                         Error *error) {
    bool *seen;
    if (!NEW_ZEROED(seen, points->rows, error))
        return false;
    for (size_t row = 0, count = 0; row < clustering->rows; row++) {
        uint32_t node = clustering->node_of_row[row];
        if (seen[node])
            continue;
        seen[node] = true;
        memcpy(matrix_row(points, count), matrix_row(&clustering->points, node),
               points->cols * sizeof(double));
        k[count] = clustering->k[node];
        rows[count++] = row;
    }
    free(seen);
    return true;
}

static void rename_ends(Pair *pairs, size_t count, const uint32_t *rows) {
    for (size_t i = 0; i < count; i++)
        pairs[i] = (Pair){rows[pairs[i].anchor], rows[pairs[i].other]};
}

bool pairs_of_clustering(const Clustering *clustering, Pairs *pairs, Task *task) {
    Error *error = &task->error;
    size_t nodes = clustering->points.rows;
    *pairs = (Pairs){0};
    if (clustering->used.method == METHOD_ASC)
        return FAIL(error, ERROR_CONFLICT, "no_pairs",
                    "A job with method=asc finds no neighbours of its rows, so it has no pairs. "
                    "Run the data with another method.");
    if (nodes < 2)
        return true;
    Matrix points = {0};
    uint32_t *k = NULL, *rows = NULL;
    bool ok = matrix_create(&points, nodes, clustering->points.cols, error) &&
              NEW_ZEROED(k, nodes, error) && NEW_ZEROED(rows, nodes, error) &&
              order_by_row(clustering, &points, k, rows, error) &&
              pairs_find(&points, k, &clustering->used, pairs, task);
    if (ok) {
        rename_ends(pairs->positive, pairs->positive_count, rows);
        rename_ends(pairs->negative, pairs->negative_count, rows);
    }
    matrix_free(&points);
    free(k);
    free(rows);
    return ok;
}
