/* A binary tree of clusters, which answers every number of clusters up to its leaves.
 *
 * Branch 0 is the root. Split s, counted from 1, parts one earlier branch into the branches 2s - 1
 * and 2s. The cut into N clusters is what the first N - 1 splits leave, so a finer cut always lies
 * within a coarser one. */
#pragma once

#include <stdint.h>

#include "core/base/error.h"

enum { TREE_LEVELS_MAX = 5, ALTERNATIVES_MAX = 5, NO_BRANCH = -1 };

typedef struct {
    size_t clusters;
    double score; /* in [0, 1], relative to the answer, which scores 1 */
} Alternative;

typedef struct {
    size_t leaves;         /* 0 if there is no tree */
    int32_t *parent;       /* a branch; NO_BRANCH for the root */
    size_t *sizes;         /* a branch: its rows */
    float *strength;       /* a branch: how well it stands apart, from 0 to 1 */
    int32_t *leaf_of_node; /* a node of the graph: the branch without parts that holds it */
    Alternative levels[TREE_LEVELS_MAX]; /* the cuts worth a look, coarse to fine */
    size_t level_count;
} ClusterTree;

/* These numbers are stored. */
typedef enum { VERDICT_UNKNOWN, VERDICT_NONE, VERDICT_WEAK, VERDICT_CLEAR } StructureVerdict;

/* How far an answer can be trusted. */
typedef struct {
    StructureVerdict verdict;
    double stability; /* the ARI to expect between the answer and one on a resample */
} Structure;

static inline size_t cluster_tree_branches(const ClusterTree *tree) {
    return tree->leaves ? 2 * tree->leaves - 1 : 0;
}

/* Cuts into 1 to `leaves` clusters, numbered from the largest. Fills the cluster of each branch,
 * which is NO_BRANCH above the cut, and the branch of each cluster. */
bool cluster_tree_cut(const ClusterTree *tree, size_t clusters, int32_t *cluster_of_branch,
                      int32_t *branch_of_cluster, Error *error);

void cluster_tree_free(ClusterTree *tree);
