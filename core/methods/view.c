#include "core/methods/view.h"

#include "core/base/memory.h"

static bool check_cut(const Clustering *whole, size_t clusters, Error *error) {
    if (whole->tree.leaves == 0)
        return FAIL_PARAMETER(error, ERROR_CONFLICT, "no_tree", "clusters",
                              "This result has no tree, so it has only its %zu clusters. Run the "
                              "job again with method=auto to get one.",
                              whole->clusters);
    if (clusters > whole->tree.leaves)
        return FAIL_PARAMETER(error, ERROR_DATA, "too_many_clusters", "clusters",
                              "The tree has %zu leaves, so it cannot be cut into %zu clusters. Run "
                              "the job again with clusters=%zu.",
                              whole->tree.leaves, clusters, clusters);
    return true;
}

/* The answer keeps its own numbers, which need not follow the sizes of the branches. */
static void match_answer(const Clustering *whole, const int32_t *cluster_of_branch,
                         const int32_t *by_size, int32_t *branch_of_cluster) {
    for (size_t node = 0; node < whole->graph.nodes; node++)
        branch_of_cluster[whole->node_labels[node]] =
            by_size[cluster_of_branch[whole->tree.leaf_of_node[node]]];
}

static bool relabel(const Clustering *whole, size_t clusters, const int32_t *cluster_of_branch,
                    ClusteringView *view, Task *task) {
    Clustering *cut = &view->clustering;
    size_t nodes = whole->graph.nodes;
    view->own_labels = true;
    cut->clusters = clusters;
    cut->labels = cut->node_labels = NULL;
    cut->sizes = NULL;
    cut->numbers = NULL;
    if (!NEW(cut->node_labels, nodes, &task->error) || !NEW(cut->labels, cut->rows, &task->error) ||
        !NEW_ZEROED(cut->sizes, clusters, &task->error))
        return false;
    for (size_t node = 0; node < nodes; node++)
        cut->node_labels[node] = cluster_of_branch[whole->tree.leaf_of_node[node]];
    for (size_t row = 0; row < cut->rows; row++) {
        bool noise = whole->labels[row] == LABEL_NOISE;
        int32_t label = cut->node_labels[whole->node_of_row[row]];
        cut->labels[row] = noise ? LABEL_NOISE : label;
        cut->sizes[label] += !noise;
    }
    return true;
}

bool clustering_view(const Clustering *whole, size_t clusters, ClusteringView *view, Task *task) {
    *view = (ClusteringView){.clustering = *whole};
    Error *error = &task->error;
    bool is_answer = clusters == 0 || clusters == whole->clusters;
    if (is_answer && whole->tree.leaves == 0)
        return true;
    clusters = is_answer ? whole->clusters : clusters;
    int32_t *cluster_of_branch = NULL, *by_size = NULL;
    bool ok = check_cut(whole, clusters, error) &&
              NEW(cluster_of_branch, cluster_tree_branches(&whole->tree), error) &&
              NEW(by_size, clusters, error) &&
              NEW_ZEROED(view->branch_of_cluster, clusters, error) &&
              cluster_tree_cut(&whole->tree, clusters, cluster_of_branch,
                               is_answer ? by_size : view->branch_of_cluster, error);
    if (ok && is_answer)
        match_answer(whole, cluster_of_branch, by_size, view->branch_of_cluster);
    else if (ok)
        ok = relabel(whole, clusters, cluster_of_branch, view, task);
    free(cluster_of_branch);
    free(by_size);
    if (!ok)
        clustering_view_free(view);
    return ok;
}

void clustering_view_free(ClusteringView *view) {
    if (view->own_labels) {
        free(view->clustering.labels);
        free(view->clustering.node_labels);
        free(view->clustering.sizes);
    }
    free(view->branch_of_cluster);
    *view = (ClusteringView){0};
}
