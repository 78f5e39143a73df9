#include "core/partition/sweep.h"

#include <math.h>
#include <stdlib.h>

static const double LEAST_SIDE = 0.1;

static int by_key(const void *left, const void *right) {
    const SweepStop *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return (a->node > b->node) - (a->node < b->node);
}

double sweep_narrowest(const Graph *graph, const double *masses, SweepStop *stops, bool *passed) {
    double all_mass = 0, all_points = 0, mass = 0, points = 0, cut = 0, narrowest = 0.5;
    for (size_t node = 0; node < graph->nodes; node++) {
        all_mass += masses[node];
        all_points += stops[node].points;
        passed[node] = false;
    }
    qsort(stops, graph->nodes, sizeof *stops, by_key);
    for (size_t at = 0; at + 1 < graph->nodes; at++) {
        uint32_t node = stops[at].node;
        passed[node] = true;
        mass += masses[node];
        points += stops[at].points;
        for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++)
            cut += passed[graph->targets[entry]] ? -graph->weights[entry] : graph->weights[entry];
        double fewer = fmin(points, all_points - points);
        if (fewer > LEAST_SIDE * all_points && mass < all_mass)
            narrowest = fmin(narrowest, fmax(cut, 0) * all_mass / (2 * mass * (all_mass - mass)) +
                                            LEAST_SIDE / fewer);
    }
    return narrowest;
}
