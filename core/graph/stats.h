/* What is reported of a graph. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t min, max;
    double mean;
} Spread;

/* Always of the mutual graph. */
typedef struct {
    size_t nodes, edges, directed_edges, components, isolated;
    Spread k, degree;
    double edge_percent, cut_weight;
    bool approximate;
    double recall; /* of an approximate search, measured on a sample; 1 for an exact one */
} GraphStats;
