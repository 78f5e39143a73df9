/* The weight of one node's edges toward each group of its neighbours. */
#pragma once

#include "core/base/graph.h"
#include "core/base/memory.h"

typedef struct {
    double *weights;  /* a group; 0 unless it is listed */
    uint32_t *groups; /* those that the node has an edge to, in the order of its edges */
    size_t count;
} Tally;

static inline bool tally_create(Tally *tally, size_t groups, Error *error) {
    *tally = (Tally){0};
    return NEW_ZEROED(tally->weights, groups, error) && NEW(tally->groups, groups + 1, error);
}

static inline void tally_free(Tally *tally) {
    free(tally->weights);
    free(tally->groups);
}

/* Forgets the last node, and counts this one. Weights must be above 0. */
static inline void tally_node(Tally *tally, const Graph *graph, const uint32_t *group_of,
                              size_t node) {
    double *weights = tally->weights;
    uint32_t *groups = tally->groups;
    for (size_t i = 0; i < tally->count; i++)
        weights[groups[i]] = 0;
    size_t count = 0;
    for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++) {
        uint32_t group = groups[count] = group_of[graph->targets[entry]];
        count += !(weights[group] > 0);
        weights[group] += graph->weights[entry];
    }
    tally->count = count;
}
