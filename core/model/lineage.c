#include "core/model/lineage.h"

#include <math.h>

#include "core/base/select.h"

/* A cluster whose centre went farther than this many times the sum of the radii is another one. */
static const double FARTHEST_MOVE = 2;
static const double STANDARD_ERRORS = 3;

/* The mass that an earlier cluster hands on: no more than is there now, or was there before. */
typedef struct {
    int32_t from, to;
    double mass, now;
} Flow;

typedef struct {
    const Overlay *overlay;
    Lineage *lineage;
    Groups clusters;
    Flow *flows; /* the heaviest first */
    size_t flow_count;
} Tracing;

static bool is_far(const Group *earlier, const Group *now) {
    return group_distance(earlier, now) > FARTHEST_MOVE * (earlier->radius + now->radius);
}

/* The parts of a cluster that split may all lie far from it, but on either side. */
static Flow flow_of(const Overlay *overlay, const Overlap *overlap) {
    const Group *earlier = &overlay->earlier.of[overlap->first];
    bool has_left =
        is_far(earlier, overlap->now) && is_far(earlier, &overlay->claimed.of[overlap->first]);
    double mass = fmin(overlap->now->mass, overlay->growth * overlap->before->mass);
    return (Flow){overlap->first, overlap->second, has_left ? 0 : mass, overlap->now->mass};
}

static int heaviest_first(const void *left, const void *right) {
    const Flow *a = left, *b = right;
    if (a->mass != b->mass)
        return a->mass < b->mass ? 1 : -1;
    return a->from != b->from ? a->from - b->from : a->to - b->to;
}

static bool find_flows(Tracing *tracing, Labelling clusters, Error *error) {
    const Overlay *overlay = tracing->overlay;
    Labelling earlier = {overlay->placed.labels, overlay->model->clusters};
    Overlaps overlaps;
    bool ok = overlaps_find(&overlaps, overlay, earlier, clusters, error) &&
              NEW(tracing->flows, overlaps.count, error);
    for (; ok && tracing->flow_count < overlaps.count; tracing->flow_count++)
        tracing->flows[tracing->flow_count] =
            flow_of(overlay, &overlaps.items[tracing->flow_count]);
    if (ok)
        qsort(tracing->flows, tracing->flow_count, sizeof *tracing->flows, heaviest_first);
    overlaps_free(&overlaps);
    return ok;
}

static bool is_much_of_earlier(const Tracing *tracing, const Flow *flow) {
    return CHANGE_FACTOR * flow->mass > overlay_expected(tracing->overlay, (size_t)flow->from);
}

static bool is_much_of_cluster(const Tracing *tracing, const Flow *flow) {
    return CHANGE_FACTOR * flow->mass > tracing->clusters.of[flow->to].mass;
}

static void match_clusters(Tracing *tracing) {
    Lineage *lineage = tracing->lineage;
    for (const Flow *flow = tracing->flows; flow < tracing->flows + tracing->flow_count; flow++)
        if (lineage->heir[flow->from] == NO_CLUSTER && lineage->parent[flow->to] == NO_CLUSTER &&
            (is_much_of_earlier(tracing, flow) || is_much_of_cluster(tracing, flow))) {
            lineage->heir[flow->from] = flow->to;
            lineage->parent[flow->to] = flow->from;
        }
}

/* How the kept clusters have grown, but for one. `ratios` is room for all. */
static double growth_of_others(const Tracing *tracing, int32_t left_out, double *ratios) {
    const Lineage *lineage = tracing->lineage;
    size_t count = 0;
    for (size_t cluster = 0; cluster < lineage->clusters; cluster++)
        if (lineage_keeps(lineage, cluster) && lineage->parent[cluster] != left_out)
            ratios[count++] = tracing->clusters.of[cluster].mass /
                              tracing->overlay->earlier.of[lineage->parent[cluster]].mass;
    return count ? select_rank(ratios, count, (count - 1) / 2) : 1;
}

/* A group in a new place was split off too, if the nearest cluster has lost about as many rows. */
static bool has_moved_out(const Tracing *tracing, const Flow *flow, double *ratios) {
    int32_t heir = tracing->lineage->heir[flow->from];
    double mass = tracing->clusters.of[flow->to].mass;
    if (heir == NO_CLUSTER || 2 * flow->now <= mass)
        return false;
    const Group *earlier = &tracing->overlay->earlier.of[flow->from];
    double expected = earlier->mass * growth_of_others(tracing, flow->from, ratios);
    double lost = expected - tracing->clusters.of[heir].mass;
    return lost > mass / 2 && lost < 2 * mass &&
           lost > STANDARD_ERRORS * expected * sqrt(2 / (double)earlier->count);
}

static bool trace_others(Tracing *tracing, Error *error) {
    Lineage *lineage = tracing->lineage;
    double *ratios = NULL;
    if (!NEW(ratios, lineage->clusters, error))
        return false;
    for (const Flow *flow = tracing->flows; flow < tracing->flows + tracing->flow_count; flow++) {
        if (lineage->heir[flow->from] == NO_CLUSTER && is_much_of_earlier(tracing, flow))
            lineage->heir[flow->from] = flow->to;
        else if (lineage->parent[flow->to] == NO_CLUSTER &&
                 (is_much_of_cluster(tracing, flow) || has_moved_out(tracing, flow, ratios)))
            lineage->parent[flow->to] = flow->from;
    }
    free(ratios);
    return true;
}

bool lineage_trace(Lineage *lineage, const Overlay *overlay, Labelling clusters, Error *error) {
    *lineage = (Lineage){.clusters = clusters.count, .earlier = overlay->model->clusters};
    if (!NEW(lineage->parent, lineage->clusters, error) ||
        !NEW(lineage->heir, lineage->earlier, error))
        return false;
    for (size_t cluster = 0; cluster < lineage->clusters; cluster++)
        lineage->parent[cluster] = NO_CLUSTER;
    for (size_t cluster = 0; cluster < lineage->earlier; cluster++)
        lineage->heir[cluster] = NO_CLUSTER;
    Tracing tracing = {.overlay = overlay, .lineage = lineage};
    bool ok =
        groups_create(&tracing.clusters, overlay->nodes, clusters.labels, clusters.count, error) &&
        find_flows(&tracing, clusters, error);
    if (ok)
        match_clusters(&tracing);
    ok = ok && trace_others(&tracing, error);
    groups_free(&tracing.clusters);
    free(tracing.flows);
    return ok;
}

void lineage_free(Lineage *lineage) {
    free(lineage->parent);
    free(lineage->heir);
    *lineage = (Lineage){0};
}
