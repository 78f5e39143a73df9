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

/* The mass of all nodes. */
double cut_volume(const Cut *cut);
