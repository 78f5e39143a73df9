#include "core/methods/auto_groups.h"

#include "core/base/memory.h"
#include "core/partition/fragments.h"
#include "core/partition/join.h"

bool auto_join_components(Clustering *result, const AutoGraph *built, Network network,
                          const Components *components, size_t clusters, Cut *cut, Task *task) {
    task_enter(task, STAGE_ASSIGN);
    size_t points = result->points.rows;
    JoinPlan plan = {&result->points, built->copies, components->count, clusters, JOIN_CHEAPEST};
    int32_t *labels = NULL;
    bool ok = NEW(labels, points, &task->error) &&
              cut_create(cut, network.graph->nodes, clusters, &task->error);
    for (size_t point = 0; ok && point < points; point++)
        labels[point] = (int32_t)components->of_node[result->embedding_row[point]];
    ok = ok && groups_join(plan, labels, task);
    for (size_t point = 0; ok && point < points; point++)
        cut->labels[result->embedding_row[point]] = labels[point];
    free(labels);
    result->clusters = clusters;
    if (ok && clusters > 1)
        warnings_add(&task->warnings, "more_groups_than_clusters",
                     "The data falls into %zu separate groups, so near ones were joined to make "
                     "%zu clusters. Raise %s to keep them apart.",
                     components->count, clusters,
                     result->used.clusters ? "clusters" : "max_clusters");
    return ok && cut_measure(cut, network, task);
}

bool auto_take_indicators(Clustering *result, const Cut *cut, Error *error) {
    result->eigenvalue_count = cut->clusters + 1;
    if (!NEW_ZEROED(result->eigenvalues, result->eigenvalue_count, error) ||
        !matrix_create(&result->embedding, cut->clusters, cut->clusters, error))
        return false;
    for (size_t cluster = 0; cluster < cut->clusters; cluster++)
        matrix_row(&result->embedding, cluster)[cluster] = 1;
    for (size_t node = 0; node < cut->nodes; node++)
        result->embedding_row[node] = cut->labels[node];
    return true;
}

bool auto_split_for_fragments(const Clustering *result, const AutoGraph *built, Network network,
                              Cut *cut, Task *task) {
    double *rows = NULL;
    if (!NEW_ZEROED(rows, cut->nodes, &task->error))
        return false;
    for (size_t point = 0; point < result->points.rows; point++)
        rows[result->embedding_row[point]] += built->copies ? built->copies[point] : 1;
    Choice choice = {.points = result->points.rows, .dimension = built->dimension};
    bool ok = cut_split_for_fragments(cut, network, rows, choice, task);
    free(rows);
    return ok;
}

bool auto_join_smallest(const Clustering *result, const AutoGraph *built, Cut *cut, Task *task) {
    JoinPlan plan = {&result->points, built->copies, cut->clusters, result->clusters,
                     JOIN_SMALLEST};
    cut->clusters = plan.clusters;
    return groups_join(plan, cut->labels, task) &&
           cut_measure(cut, (Network){&built->mended, NULL}, task);
}
