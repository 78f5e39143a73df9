#include "core/methods/nodes.h"

#include "core/base/memory.h"
#include "core/base/rows.h"
#include "core/space/duplicates.h"
#include "core/space/reduce.h"

/* The paper's graph has a node for each row. But a row with more copies than the baseline has a
 * local scale of 0 and only copies for neighbours, so then every method merges them. */
static bool should_merge(const Options *used, const Duplicates *found, Task *task) {
    if (used->method != METHOD_PAPER || found->distinct == 1)
        return found->most_copies > 1;
    if (found->most_copies <= used->baseline)
        return false;
    warnings_add(&task->warnings, "duplicates_merged",
                 "One row occurs %zu times, more than the baseline of %zu, so equal rows were "
                 "merged. The graph has one node for each of the %zu distinct rows.",
                 found->most_copies, used->baseline, found->distinct);
    return true;
}

static bool weigh_nodes(const Dataset *data, Clustering *result, Error *error) {
    if (!data->weights && result->points.rows == result->rows)
        return true;
    return NEW(result->masses, result->points.rows, error) &&
           masses_add_up(data, result->node_of_row, result->points.rows, result->masses, error);
}

static bool make_nodes(Clustering *result, Duplicates *found, Task *task) {
    result->node_of_row = found->of_row;
    found->of_row = NULL;
    if (!should_merge(&result->used, found, task)) {
        for (size_t row = 0; found->most_copies > 1 && row < result->rows; row++)
            result->node_of_row[row] = row;
        return true;
    }
    Matrix all = result->points;
    bool ok =
        matrix_pick(&all, found->first_row, found->distinct, 0, all.cols, &result->points, task);
    matrix_free(&all);
    return ok;
}

static bool check_distinct(const Options *used, size_t distinct, Error *error) {
    return used->clusters <= distinct ||
           FAIL_PARAMETER(error, ERROR_DATA, "too_many_clusters", "clusters",
                          "%zu clusters cannot be made from %zu distinct %s%s. Ask for fewer.",
                          used->clusters, distinct,
                          used->metric == METRIC_COSINE ? "direction" : "row",
                          distinct == 1 ? "" : "s");
}

static bool take_distinct_rows(const Dataset *data, Clustering *result, uint32_t **row_of_node,
                               Task *task) {
    Duplicates found = {0};
    bool ok = space_apply(&result->space, data, 0, data->rows, &result->points, task) &&
              duplicates_find(&result->points, &found, task) &&
              check_distinct(&result->used, found.distinct, &task->error) &&
              make_nodes(result, &found, task) && weigh_nodes(data, result, &task->error);
    *row_of_node = found.first_row;
    found.first_row = NULL;
    duplicates_free(&found);
    return ok;
}

static bool take_representatives(const Rows *rows, size_t size, Clustering *result,
                                 uint32_t **row_of_node, Task *task) {
    Reduction reduction;
    if (!reduce_rows(rows->space, rows->data, size, &reduction, task))
        return false;
    result->points = reduction.points;
    result->masses = reduction.masses;
    result->node_of_row = reduction.node_of_row;
    *row_of_node = reduction.row_of_node;
    return check_distinct(&result->used, result->points.rows, &task->error);
}

bool clustering_make_nodes(Clustering *result, const Rows *rows, size_t size,
                           uint32_t **row_of_node, Task *task) {
    return size ? take_representatives(rows, size, result, row_of_node, task)
                : take_distinct_rows(rows->data, result, row_of_node, task);
}
