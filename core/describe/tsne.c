#include "core/describe/tsne.h"

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/describe/repulsion.h"

enum { ROUNDS = 220, EASING_ROUNDS = 100, ROUNDS_PER_REGROUP = 6 };

/* The pull starts exaggerated, which sorts out the large shapes, and eases off. What is left of it
 * opens the gaps between groups, a part of the way to UMAP's (Böhm, Berens and Kobak, 2022). */
static const double FIRST_EXAGGERATION = 12, LAST_EXAGGERATION = 1.5;

static const float MOMENTUM = 0.8F, STEP_MAX = 5;

/* The start's size, and the noise that parts nodes which start together. */
static const double START_RADIUS = 0.1, START_NOISE = 1e-3;

typedef struct {
    Place speed, gain;
} Motion;

typedef struct {
    const Graph *affinities;
    Place *places, *pulls, *pushes;
    float *shares; /* a node: what brings its weights to a sum of 1/2 */
    Motion *motions;
    Repulsion repulsion;
} Descent;

static void start(Descent *descent) {
    const Graph *graph = descent->affinities;
    Place *places = descent->places;
    Random random = {0};
    double squares = 0;
    for (size_t node = 0; node < graph->nodes; node++)
        squares += place_gap_squared(places[node], (Place){0}) / (double)graph->nodes;
    double scale = isnormal(squares) ? START_RADIUS / sqrt(squares) : 0;
    for (size_t node = 0; node < graph->nodes; node++) {
        double degree = 0;
        for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++)
            degree += graph->weights[entry];
        descent->shares[node] = degree > 1e-30 ? (float)(0.5 / degree) : 0;
        descent->motions[node] = (Motion){.gain = {1, 1}};
        places[node].x = (float)(scale * places[node].x + START_NOISE * random_normal(&random));
        places[node].y = (float)(scale * places[node].y + START_NOISE * random_normal(&random));
    }
}

static void sum_pulls(Descent *descent) {
    const Graph *graph = descent->affinities;
    Place *places = descent->places, *pulls = descent->pulls;
    for (size_t node = 0; node < graph->nodes; node++)
        pulls[node] = (Place){0};
    for (size_t node = 0; node < graph->nodes; node++) {
        Place here = places[node], sum = {0};
        float share = descent->shares[node];
        for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++) {
            uint32_t other = graph->targets[entry];
            float x = places[other].x - here.x, y = places[other].y - here.y;
            float pull = share * graph->weights[entry] / (1 + x * x + y * y);
            sum = (Place){sum.x + pull * x, sum.y + pull * y};
            pulls[other] = (Place){pulls[other].x - pull * x, pulls[other].y - pull * y};
        }
        pulls[node] = (Place){pulls[node].x + sum.x, pulls[node].y + sum.y};
    }
}

/* A coordinate gains pace while its force keeps its direction (Jacobs, 1988). */
static void move(float *place, float *speed, float *gain, float force) {
    *gain = force * *speed > 0 ? *gain + 0.2F : *gain * 0.8F + 0.01F;
    float step = MOMENTUM * *speed + *gain * force;
    *speed = step > STEP_MAX ? STEP_MAX : step < -STEP_MAX ? -STEP_MAX : step;
    *place += *speed;
}

/* The learning rate is the nodes over the exaggeration (Belkina and others, 2019). */
static void descend(Descent *descent, double exaggeration, const Task *task) {
    size_t nodes = descent->affinities->nodes;
    double sum = repulsion_sum(&descent->repulsion, descent->places, descent->pushes, task);
    float push = (float)((double)nodes / exaggeration / fmax(sum, 1e-3));
    sum_pulls(descent);
    for (size_t node = 0; node < nodes; node++) {
        Place *place = &descent->places[node];
        Motion *motion = &descent->motions[node];
        move(&place->x, &motion->speed.x, &motion->gain.x,
             descent->pulls[node].x + push * descent->pushes[node].x);
        move(&place->y, &motion->speed.y, &motion->gain.y,
             descent->pulls[node].y + push * descent->pushes[node].y);
    }
}

bool tsne_run(const Graph *affinities, Place *places, Task *task) {
    Error *error = &task->error;
    size_t nodes = affinities->nodes;
    Descent descent = {.affinities = affinities, .places = places};
    bool ok = NEW(descent.pulls, nodes, error) && NEW(descent.pushes, nodes, error) &&
              NEW(descent.shares, nodes, error) && NEW(descent.motions, nodes, error) &&
              repulsion_create(&descent.repulsion, nodes, error);
    if (ok)
        start(&descent);
    for (int round = 0; ok && round < ROUNDS; round++) {
        double eased = fmin((double)round / EASING_ROUNDS, 1);
        if (round % ROUNDS_PER_REGROUP == 0)
            repulsion_regroup(&descent.repulsion, places);
        descend(&descent, FIRST_EXAGGERATION * pow(LAST_EXAGGERATION / FIRST_EXAGGERATION, eased),
                task);
        ok = task_check(task);
    }
    free(descent.pulls);
    free(descent.pushes);
    free(descent.shares);
    free(descent.motions);
    repulsion_free(&descent.repulsion);
    return ok;
}
