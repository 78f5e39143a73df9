/* The sweep cut: the narrowest place along an order of a graph's nodes. */
#pragma once

#include "core/base/graph.h"

typedef struct {
    double key;    /* the order is ascending in it */
    double points; /* how many the node stands for */
    uint32_t node;
} SweepStop;

/* The least mean conductance of the two sides, among the cuts that leave each a tenth of the
 * points. It is above 0, since a few points may share no edge by chance, and at most a half.
 * `stops` has one for each node, and is sorted. `passed` is scratch for a flag a node. */
double sweep_narrowest(const Graph *graph, const double *masses, SweepStop *stops, bool *passed);
