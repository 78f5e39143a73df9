/* A sparse weighted graph in compressed rows. An undirected edge is held once at each end. */
#pragma once

#include <stdint.h>

#include "core/base/error.h"

typedef struct {
    size_t nodes;
    size_t *offsets; /* node i owns the entries from offsets[i] up to offsets[i + 1] */
    uint32_t *targets;
    float *weights;
} Graph;

/* Room for `entries` entries, with all offsets 0. */
bool graph_create(Graph *graph, size_t nodes, size_t entries, Error *error);
bool graph_copy(const Graph *graph, Graph *copy, Error *error);
void graph_free(Graph *graph);

static inline size_t graph_entries(const Graph *graph) {
    return graph->offsets ? graph->offsets[graph->nodes] : 0;
}
