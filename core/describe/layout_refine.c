/* Stochastic descent on the objective of LargeVis (Tang, Liu, Zhang and Mei, 2016), in which two
 * places at distance d are neighbours with probability 1 / (1 + d^2). It runs on one thread from a
 * fixed seed, and takes time linear in the landmarks. */
#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/describe/landmarks.h"
#include "core/learn/neighbor_table.h"

enum { NEIGHBORS = 15, EPOCHS = 150, PULLS_PER_EPOCH = 4, PUSHES_PER_PULL = 4 };

/* The picture is there to show the clusters, so an edge between two of them pulls less. */
static const float PULL_ACROSS_CLUSTERS = 0.15F;
/* A small cluster would shrink to a dot, since few of the pushes come from its own rows. */
static const float PUSH_WITHIN_CLUSTERS = 0.45F;
static const float FIRST_STEP = 0.5F, CLOSEST_PUSH_SQUARED = 0.05F;

typedef struct {
    const MapLandmarks *landmarks;
    NeighborTable neighbors; /* of each landmark, itself among them */
    Random random;
} Descent;

static void pull_to_a_neighbor(Descent *descent, size_t landmark, float step) {
    const MapLandmarks *landmarks = descent->landmarks;
    /* Bending the draw favours the nearer neighbours. */
    double draw = random_uniform(&descent->random);
    size_t k = descent->neighbors.k, rank = 1 + (size_t)(draw * (1 + draw) / 2 * (double)(k - 1));
    uint32_t other = descent->neighbors.rows[landmark * k + rank];
    int32_t label = landmarks->clustering->labels[landmarks->rows[landmark]];
    int32_t other_label = landmarks->clustering->labels[landmarks->rows[other]];
    if (label != other_label && label != LABEL_NOISE)
        step *= PULL_ACROSS_CLUSTERS;
    Place *here = &landmarks->places[landmark], *there = &landmarks->places[other], before = *here;
    float share = step / (1 + place_gap_squared(*here, *there));
    place_approach(here, *there, share);
    place_approach(there, before, share);
}

/* From a landmark drawn from the `count` that begin at `first`. */
static void push_from_one_of(Descent *descent, size_t landmark, size_t first, size_t count,
                             float step) {
    Place *places = descent->landmarks->places;
    Place other = places[first + random_below(&descent->random, count)];
    float gap = place_gap_squared(places[landmark], other);
    place_approach(&places[landmark], other, -step / ((CLOSEST_PUSH_SQUARED + gap) * (1 + gap)));
}

static void sweep(Descent *descent, float step) {
    const MapLandmarks *landmarks = descent->landmarks;
    for (size_t group = 0; group < group_count(landmarks->clustering); group++) {
        size_t first = landmarks->groups.starts[group];
        size_t count = grouping_size(&landmarks->groups, group);
        for (size_t landmark = first; landmark < first + count; landmark++) {
            pull_to_a_neighbor(descent, landmark, step);
            for (int push = 0; push < PUSHES_PER_PULL; push++)
                push_from_one_of(descent, landmark, 0, landmarks->points.rows, step);
            push_from_one_of(descent, landmark, first, count, PUSH_WITHIN_CLUSTERS * step);
        }
    }
}

bool landmarks_refine(MapLandmarks *landmarks, Task *task) {
    const Matrix *points = &landmarks->points;
    size_t k = size_min(NEIGHBORS + 1, points->rows / 4 + 1);
    if (k < 2)
        return true;
    Descent descent = {.landmarks = landmarks};
    bool ok = neighbor_table_search(points, points, k, &descent.neighbors, task);
    for (int epoch = 0; ok && epoch < EPOCHS; epoch++) {
        float step = FIRST_STEP * (1 - (float)epoch / EPOCHS);
        for (int pull = 0; pull < PULLS_PER_EPOCH; pull++)
            sweep(&descent, step);
        ok = task_check(task);
    }
    neighbor_table_free(&descent.neighbors);
    return ok;
}
