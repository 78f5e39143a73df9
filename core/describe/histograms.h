/* How the rows of each branch of the tree fall into the bins of the most telling columns. A large
 * table is counted on a sample, in which every leaf has a few dozen rows. */
#pragma once

#include "core/describe/bins.h"

/* Without a tree, the clusters stand in for the branches. */
static inline size_t branch_count(const Clustering *clustering) {
    return clustering->tree.leaves ? cluster_tree_branches(&clustering->tree)
                                   : clustering->clusters;
}

static inline int32_t branch_parent(const Clustering *clustering, size_t branch) {
    return clustering->tree.leaves ? clustering->tree.parent[branch] : NO_BRANCH;
}

/* LABEL_NOISE for noise. */
static inline int32_t leaf_of_row(const Clustering *clustering, size_t row) {
    int32_t label = clustering->labels[row];
    return label == LABEL_NOISE || clustering->tree.leaves == 0
               ? label
               : clustering->tree.leaf_of_node[clustering->node_of_row[row]];
}

typedef struct {
    size_t count;    /* of the columns */
    Bins *bins;      /* a column */
    size_t *offsets; /* a column: where its weights start in a row of `weights` */

    /* A row for each branch, and a last one for all rows. It holds the branch's weight, and then
     * for each column running totals: the weight before each bin, before its rare levels, and in
     * all. */
    Matrix weights;
} Histograms;

bool histograms_create(const Clustering *clustering, const Dataset *values, Histograms *histograms,
                       Task *task);
void histograms_free(Histograms *histograms);
