#include "core/methods/refine_rows.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/methods/steps.h"
#include "core/space/reduce.h"
#include "core/space/reduce_locate.h"

static void count_branches(Clustering *result) {
    ClusterTree *tree = &result->tree;
    size_t branches = cluster_tree_branches(tree);
    if (branches == 0)
        return;
    memset(tree->sizes, 0, branches * sizeof *tree->sizes);
    for (size_t row = 0; row < result->rows; row++)
        tree->sizes[tree->leaf_of_node[result->node_of_row[row]]]++;
    for (size_t branch = branches; branch-- > 1;)
        tree->sizes[tree->parent[branch]] += tree->sizes[branch];
}

/* Takes back from the rows what the method said of their nodes. */
static void unfinish(Clustering *result, float *confidence, bool *outliers) {
    for (size_t row = 0; row < result->rows; row++) {
        confidence[result->node_of_row[row]] = result->confidence[row];
        outliers[result->node_of_row[row]] = result->labels[row] == LABEL_NOISE;
    }
    free(result->labels);
    free(result->confidence);
    free(result->sizes);
    result->labels = NULL;
    result->confidence = NULL;
    result->sizes = NULL;
}

static bool move_rows(Clustering *result, const Rows *rows, const Locator *locator, Task *task) {
    size_t nodes = result->points.rows, warnings = task->warnings.count;
    float *confidence = NULL;
    bool *outliers = NULL;
    bool ok =
        NEW_ZEROED(confidence, nodes, &task->error) && NEW_ZEROED(outliers, nodes, &task->error);
    if (ok)
        unfinish(result, confidence, outliers);
    ok = ok && locator_find(locator, rows->space, rows->data, result->node_of_row, NULL, task) &&
         masses_add_up(rows->data, result->node_of_row, nodes, result->masses, &task->error) &&
         clustering_finish(result, confidence, outliers, task);
    task->warnings.count = warnings; /* it has given them once */
    if (ok)
        count_branches(result);
    free(confidence);
    free(outliers);
    return ok;
}

bool clustering_refine_rows(Clustering *result, const Rows *rows, Task *task) {
    if (result->clusters == 1 || result->used.min_size || result->used.max_size)
        return true;
    task_enter(task, STAGE_ASSIGN);
    Locator *locator = locator_create(&result->points, result->node_labels, result->clusters,
                                      result->masses, task);
    bool ok = locator && (!locator_has_borders(locator) || move_rows(result, rows, locator, task));
    locator_free(locator);
    return ok;
}
