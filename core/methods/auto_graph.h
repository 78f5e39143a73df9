/* The graph of the default method: the refined graph, fitted to the dimension of each part. */
#pragma once

#include "core/methods/steps.h"

enum { AUTO_BASELINE_MAX = 16 };

typedef struct {
    float *dimensions; /* a node: the intrinsic one around it */
    float *spacings;   /* a node: the mean distance to its few nearest neighbours */
    Graph mended;      /* what is cut */
} AutoGraph;

/* Renumbers the nodes, settles `baseline` and `k_max`, and fills the result's mutual graph. */
bool auto_graph_build(Clustering *result, AutoGraph *built, Task *task);
void auto_graph_free(AutoGraph *built);
