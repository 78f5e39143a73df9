/* The coarse copy of the data's graph on which partitions are proposed, and its spectrum. */
#pragma once

#include "core/eigen/eigen.h"
#include "core/graph/coarsen.h"
#include "core/graph/components.h"
#include "core/partition/sketch.h"

typedef struct {
    Hierarchy hierarchy;
    uint32_t *sketch_node; /* a node of the data */
    Network exact;         /* the coarsest level, with all its edges */
    Graph thinned;         /* the sketch's graph, if that one is too dense */
    Sketch sketch;
    double *rows; /* a node of the sketch */
    Components components;
    Eigenpairs spectrum;
} Overview;

/* The sketch has at most about `nodes`, and is the data's own graph if that is no larger. */
bool overview_create(const DataGraph *data, size_t nodes, Overview *overview, Task *task);
void overview_free(Overview *overview);

/* Solves for `count` eigenpairs, unless it has them. */
bool overview_solve(Overview *overview, size_t count, Task *task);
