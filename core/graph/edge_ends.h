/* What each end of an edge adds to its refined weight.
 *
 * Where data is flat, an edge is multiplied by the lower density of its ends, which makes a bridge
 * of sparse points cheap to cut. Among many dimensions the distances to a node's neighbours hardly
 * differ, so there weights fall off from its nearest neighbour, as in UMAP (McInnes, Healy and
 * Melville, 2018). A group that is smaller than a neighbourhood lists points beyond it, so an edge
 * across a gap that both ends see is faint. An edge also stands for every pair of rows that its
 * ends hold. */
#pragma once

#include "core/base/tuning.h"
#include "core/graph/decay.h"
#include "core/graph/refined.h"

typedef struct {
    float density;     /* at most 1 */
    float nearest;     /* the distance to the nearest neighbour */
    float falloff;     /* of the weight's logarithm, for each unit of distance beyond that */
    float reach;       /* the distance at which its neighbours end and a gap begins, or infinite */
    float mass;        /* relative to the mean one */
    float faint_share; /* of its weight that an edge keeps if only this end lists it */
} EdgeEnd;

/* Fills one for each node, from the first `neighbors` of its list and its intrinsic dimension. NULL
 * masses are all equal. */
bool edge_ends_find(const Graph *lists, size_t neighbors, const float *dimensions,
                    const double *masses, EdgeEnd *ends, Task *task);

static inline float edge_closeness(const EdgeEnd *end, float distance) {
    return distance > end->nearest ? decay(end->falloff * (distance - end->nearest)) : 1;
}

/* Above 0, and the same from either end. */
static inline float edge_weight(const EdgeEnd *a, const EdgeEnd *b, float distance, float refined) {
    float weight = refined > (float)FAINT_SHARE ? refined : (float)FAINT_SHARE;
    if (distance > a->reach && distance > b->reach)
        weight *= (float)FAINT_SHARE;
    if (a->falloff > 0 && b->falloff > 0) {
        float to_a = edge_closeness(a, distance), to_b = edge_closeness(b, distance);
        float to_either = to_a + to_b - to_a * to_b;
        weight *= to_either > (float)FAR_SHARE ? to_either : (float)FAR_SHARE;
    }
    return weight * (a->density < b->density ? a->density : b->density) * (a->mass * b->mass);
}
