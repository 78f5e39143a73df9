#include "api/result/tree.h"

#include "core/base/memory.h"

static void transfer_levels(Transfer *transfer, ClusterTree *tree) {
    uint64_t clusters[TREE_LEVELS_MAX];
    double scores[TREE_LEVELS_MAX];
    for (size_t i = 0; i < tree->level_count; i++) {
        clusters[i] = tree->levels[i].clusters;
        scores[i] = tree->levels[i].score;
    }
    size_t count = transfer_whole(transfer, "tree.levels.count", tree->level_count);
    transfer_require(transfer, "tree.levels", count <= TREE_LEVELS_MAX);
    const uint64_t *found = transfer_array(transfer, "tree.levels", TYPE_U64, clusters, count);
    const double *scored = transfer_array(transfer, "tree.scores", TYPE_F64, scores, count);
    if (!transfer_has_read(transfer))
        return;
    tree->level_count = count;
    for (size_t i = 0; i < count; i++)
        tree->levels[i] = (Alternative){found[i], scored[i]};
}

void transfer_tree(Transfer *transfer, ClusterTree *tree, size_t nodes) {
    WHOLE("tree.leaves", tree->leaves);
    transfer_require(transfer, "tree.leaves", tree->leaves <= INT32_MAX / 2);
    if (tree->leaves == 0)
        return;
    size_t branches = cluster_tree_branches(tree);
    ARRAY("tree.parent", TYPE_I32, tree->parent, branches);
    ARRAY("tree.sizes", TYPE_U64, tree->sizes, branches);
    ARRAY("tree.strength", TYPE_F32, tree->strength, branches);
    ARRAY("tree.leaf_of_node", TYPE_I32, tree->leaf_of_node, nodes);
    transfer_levels(transfer, tree);
}

/* Each split parts an earlier branch that no other split parts. */
static bool mark_splits(const ClusterTree *tree, bool *is_split) {
    for (size_t first = 1; first < cluster_tree_branches(tree); first += 2) {
        size_t parent = (uint32_t)tree->parent[first];
        if (parent >= first || tree->parent[first + 1] != tree->parent[first] || is_split[parent])
            return false;
        is_split[parent] = true;
    }
    return tree->parent[0] == NO_BRANCH;
}

static bool nodes_lie_in_leaves(const ClusterTree *tree, size_t nodes, const bool *is_split) {
    for (size_t node = 0; node < nodes; node++) {
        size_t leaf = (uint32_t)tree->leaf_of_node[node];
        if (leaf >= cluster_tree_branches(tree) || is_split[leaf])
            return false;
    }
    return true;
}

bool stored_tree_check(const ClusterTree *tree, size_t nodes, Error *error) {
    if (tree->leaves == 0)
        return true;
    bool *is_split = NULL;
    bool ok = NEW_ZEROED(is_split, cluster_tree_branches(tree), error) &&
              ((mark_splits(tree, is_split) && nodes_lie_in_leaves(tree, nodes, is_split)) ||
               FAIL_DAMAGED(error, "tree"));
    free(is_split);
    return ok;
}
