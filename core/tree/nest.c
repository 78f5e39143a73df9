#include "core/tree/nest.h"

#include "core/base/memory.h"
#include "core/partition/labels.h"
#include "core/partition/merge.h"

/* A part of a cluster with under this share of it is a sliver. */
static const double SLIVER = 1 / 3.0;

/* The parts that two layers cut each other into. */
typedef struct {
    Layer parts;
    Sketch sketch;
    int32_t *coarse, *fine; /* a part: its cluster in each */
    double *totals;         /* a fine cluster: its rows */
} Intersection;

static bool overlap_find(const Sketch *sketch, const Layer *coarse, const Layer *fine,
                         Intersection *overlap, Task *task) {
    Error *error = &task->error;
    Layer *parts = &overlap->parts;
    size_t nodes = sketch->graph.nodes;
    *overlap = (Intersection){0};
    if (!NEW(parts->labels, nodes, error) ||
        !labels_intersect(coarse->labels, coarse->clusters, fine->labels, fine->clusters, nodes,
                          parts->labels, &parts->clusters, error) ||
        !sketch_contract(sketch, parts->labels, parts->clusters, &overlap->sketch, task) ||
        !NEW_ZEROED(overlap->coarse, parts->clusters, error) ||
        !NEW_ZEROED(overlap->fine, parts->clusters, error) ||
        !NEW_ZEROED(overlap->totals, fine->clusters, error))
        return false;
    for (size_t node = 0; node < nodes; node++) {
        overlap->coarse[parts->labels[node]] = coarse->labels[node];
        overlap->fine[parts->labels[node]] = fine->labels[node];
        overlap->totals[fine->labels[node]] += sketch->digests[node].rows;
    }
    return true;
}

static void overlap_free(Intersection *overlap) {
    free(overlap->parts.labels);
    sketch_free(&overlap->sketch);
    free(overlap->coarse);
    free(overlap->fine);
    free(overlap->totals);
}

bool nest_around(const Sketch *sketch, const Layer *fine, Layer *coarse, Task *task) {
    Intersection overlap;
    size_t *largest = NULL; /* a fine cluster: 1 plus its largest part */
    bool ok = overlap_find(sketch, coarse, fine, &overlap, task) &&
              NEW_ZEROED(largest, fine->clusters, &task->error);
    const Digest *parts = overlap.sketch.digests;
    for (size_t part = 0; ok && part < overlap.parts.clusters; part++) {
        size_t *best = &largest[overlap.fine[part]];
        if (*best == 0 || parts[part].rows > parts[*best - 1].rows)
            *best = part + 1;
    }
    for (size_t node = 0; ok && node < sketch->graph.nodes; node++)
        coarse->labels[node] = overlap.coarse[largest[fine->labels[node]] - 1];
    free(largest);
    overlap_free(&overlap);
    return ok &&
           labels_compact(coarse->labels, sketch->graph.nodes, &coarse->clusters, &task->error);
}

bool nest_within(const Sketch *sketch, const Layer *coarse, Layer *fine, Task *task) {
    Intersection overlap;
    Merger merger = {0};
    bool ok = overlap_find(sketch, coarse, fine, &overlap, task) &&
              merger_create(&merger, &overlap.sketch, MERGE_SMALLEST, &task->error);
    for (size_t part = 0; ok && part < overlap.parts.clusters; part++)
        merger.sizes[part] /= overlap.totals[overlap.fine[part]];
    merger.fences = overlap.coarse;
    merger.small_under = SLIVER;
    ok = ok && merger_run(&merger, 1, task);
    if (ok) {
        merger_labels(&merger, merger.count, overlap.fine);
        fine->clusters = overlap.parts.clusters - merger.count;
    }
    for (size_t node = 0; ok && node < sketch->graph.nodes; node++)
        fine->labels[node] = overlap.fine[overlap.parts.labels[node]];
    merger_free(&merger);
    overlap_free(&overlap);
    return ok;
}
