#include "core/tree/tree.h"

#include "core/base/memory.h"

typedef struct {
    size_t rows;
    int32_t branch;
} SizedBranch;

static int larger_first(const void *left, const void *right) {
    const SizedBranch *a = left, *b = right;
    if (a->rows != b->rows)
        return a->rows < b->rows ? 1 : -1;
    return a->branch - b->branch;
}

bool cluster_tree_cut(const ClusterTree *tree, size_t clusters, int32_t *cluster_of_branch,
                      int32_t *branch_of_cluster, Error *error) {
    SizedBranch *ends = NULL;
    size_t made = 2 * clusters - 1, count = 0;
    if (!NEW(ends, made, error))
        return false;
    for (size_t branch = 0; branch < made; branch++) {
        cluster_of_branch[branch] = 0;
        if (branch > 0)
            cluster_of_branch[tree->parent[branch]] = NO_BRANCH;
    }
    for (size_t branch = 0; branch < made; branch++)
        if (cluster_of_branch[branch] != NO_BRANCH)
            ends[count++] = (SizedBranch){tree->sizes[branch], (int32_t)branch};
    qsort(ends, count, sizeof *ends, larger_first);
    for (size_t cluster = 0; cluster < clusters; cluster++) {
        branch_of_cluster[cluster] = ends[cluster].branch;
        cluster_of_branch[ends[cluster].branch] = (int32_t)cluster;
    }
    for (size_t branch = made; branch < cluster_tree_branches(tree); branch++)
        cluster_of_branch[branch] = cluster_of_branch[tree->parent[branch]];
    free(ends);
    return true;
}

void cluster_tree_free(ClusterTree *tree) {
    free(tree->parent);
    free(tree->sizes);
    free(tree->strength);
    free(tree->leaf_of_node);
    *tree = (ClusterTree){0};
}
