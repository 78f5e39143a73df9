/* A clustering seen at another cut of its tree. */
#pragma once

#include "core/base/task.h"
#include "core/methods/clustering.h"

typedef struct {
    /* A shallow copy with that cut's `clusters`, `labels`, `sizes` and `node_labels`. */
    Clustering clustering;
    int32_t *branch_of_cluster; /* NULL if there is no tree */
    bool own_labels;            /* private */
} ClusteringView;

/* Borrows `whole`. With 0 clusters, or the answer's number, the view is the answer itself. Any
 * other number fails with `no_tree`, or with `too_many_clusters` if the tree has fewer leaves. */
bool clustering_view(const Clustering *whole, size_t clusters, ClusteringView *view, Task *task);
void clustering_view_free(ClusteringView *view);
