/* The weight of one node's edges toward each group of its neighbours. */
#pragma once

#include "core/base/bits.h"
#include "core/base/graph.h"
#include "core/base/memory.h"

typedef struct {
    double *weights;  /* a group; 0 unless it is listed */
    uint32_t *groups; /* those that the node has an edge to */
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

/* Forgets the last node, and counts this one. Weights must be above 0.
 *
 * Most edges stay within the node's own group. In the table each would wait for the last one's sum
 * to be stored, so the others are picked out first, and its own is listed last. */
static inline void tally_node(Tally *tally, const Graph *graph, const uint32_t *group_of,
                              size_t node) {
    enum { RUN = 64 };
    double *weights = tally->weights, inside = 0;
    uint32_t *groups = tally->groups, own = group_of[node];
    for (size_t i = 0; i < tally->count; i++)
        weights[groups[i]] = 0;
    size_t count = 0, end = graph->offsets[node + 1];
    for (size_t first = graph->offsets[node]; first < end; first += RUN) {
        const uint32_t *targets = graph->targets + first;
        const float *edges = graph->weights + first;
        uint32_t leaving[RUN];
        size_t picked = 0;
        for (size_t i = 0, length = size_min(end - first, RUN); i < length; i++) {
            bool stays = group_of[targets[i]] == own;
            inside += float_if(stays, edges[i]);
            leaving[picked] = i;
            picked += !stays;
        }
        for (size_t i = 0; i < picked; i++) {
            uint32_t group = groups[count] = group_of[targets[leaving[i]]];
            count += !(weights[group] > 0);
            weights[group] += edges[leaving[i]];
        }
    }
    weights[own] = inside;
    groups[count] = own;
    tally->count = count + (inside > 0);
}
