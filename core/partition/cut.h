/* A partition of a graph, with the sums that say how good it is. */
#pragma once

#include "core/base/graph.h"
#include "core/base/task.h"

/* A graph whose nodes may each stand for many. NULL masses are the degrees. */
typedef struct {
    const Graph *graph;
    const double *masses;
} Network;

typedef struct {
    size_t nodes, clusters;
    int32_t *labels; /* a node */
    double *leaving; /* a cluster: the weight of the edges that leave it */
    double *volumes; /* a cluster: the mass of its nodes */
    /* Moves and merges lower the normalised cut if this is 0, or else raise modularity at it. */
    double resolution;
} Cut;

/* Room for that many nodes and clusters, with every label 0. */
bool cut_create(Cut *cut, size_t nodes, size_t clusters, Error *error);
void cut_free(Cut *cut);

/* Fills `leaving` and `volumes` from the labels. */
bool cut_measure(Cut *cut, Network network, Task *task);

/* The chance that a step of a random walk leaves the cluster. An empty cluster has 1. */
static inline double cut_conductance(const Cut *cut, size_t cluster) {
    return cut->volumes[cluster] > 0 ? cut->leaving[cluster] / cut->volumes[cluster] : 1;
}

/* The mass of all nodes. */
double cut_volume(const Cut *cut);

/* The sum of the conductances (Shi and Malik, 2000). Lower is better. */
double cut_normalized(const Cut *cut);

/* The share of the weight inside clusters, less what chance would put there (Newman and Girvan,
 * 2004). Unlike the normalised cut it favours clusters of like size. Higher is better. */
double cut_modularity(const Cut *cut);
