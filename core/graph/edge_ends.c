#include "core/graph/edge_ends.h"

#include "core/base/memory.h"
#include "core/base/select.h"
#include "core/base/vectorized.h"
#include "core/graph/density.h"
#include "core/graph/dimension.h"

enum { MEDIAN_SAMPLE = 10000, FALLOFF_NEIGHBORS = 15, FALLOFF_ROUNDS = 6 };
/* Masses are kept within this factor of the mean, so that sums of weights keep their precision. */
static const double MASS_RANGE = 1000;

static bool median_spacing(const float *spacings, size_t nodes, double *median, Error *error) {
    size_t count = size_min(nodes, MEDIAN_SAMPLE);
    double *sample = NULL;
    if (!NEW(sample, count, error))
        return false;
    for (size_t i = 0; i < count; i++)
        sample[i] = spacings[i * nodes / count];
    *median = select_rank(sample, count, count / 2);
    free(sample);
    return true;
}

/* On a line or a plane this is the square of the density proper. With more dimensions the number of
 * edges across a valley shows it well enough, and it fades to 1. */
static float relative_density(float spacing, float median, double dimension) {
    if (spacing <= median || !step_runs("density"))
        return 1;
    float power = (float)(2 * fmin(dimension, 2) * flatness(dimension));
    return fmaxf(powf(median / spacing, power), (float)DENSITY_MIN);
}

/* The rate at which the nearest neighbours' closeness adds up to CLOSE_NEIGHBORS, by Newton's
 * method. The sum is convex, so the steps near it from below. */
VECTORIZED static float find_falloff(const float *distances, size_t neighbors) {
    float falloff = 0, closeness[FALLOFF_NEIGHBORS];
    for (size_t round = 0; round < FALLOFF_ROUNDS; round++) {
        float surplus = -(float)CLOSE_NEIGHBORS, slope = 0;
#pragma omp simd
        for (size_t i = 0; i < neighbors; i++)
            closeness[i] = decay(falloff * (distances[i] - distances[0]));
        for (size_t i = 0; i < neighbors; i++) {
            surplus += closeness[i];
            slope += closeness[i] * (distances[i] - distances[0]);
        }
        if (surplus <= 0 || !(slope > 0) || !isfinite(falloff + surplus / slope))
            break;
        falloff += surplus / slope;
    }
    return falloff;
}

/* Among evenly spread points, the step from the i-th neighbour to the next exceeds a factor r with
 * a chance of r to the power of -i times the dimension. */
static float find_reach(const float *distances, size_t neighbors, float dimension) {
    const float ordinary = 1.15F; /* a step that is no gap for any list, and spares the power */
    for (size_t i = 2; i < neighbors && step_runs("gaps"); i++)
        if (distances[i] > ordinary * distances[i - 1] &&
            powf(distances[i - 1] / distances[i], (float)i * dimension) < GAP_CHANCE)
            return distances[i - 1];
    return INFINITY;
}

static double mean_mass(const double *masses, size_t nodes) {
    double total = 0;
    for (size_t node = 0; masses && node < nodes; node++)
        total += masses[node];
    return total / (double)nodes;
}

static void shape_by_dimension(EdgeEnd *end, const float *distances, size_t neighbors, float flat) {
    end->nearest = distances[0];
    end->faint_share = flat < 1 ? powf((float)FAINT_SHARE, flat) : (float)FAINT_SHARE;
    if (flat < 1 && step_runs("falloff"))
        end->falloff = (1 - flat) * find_falloff(distances, size_min(neighbors, FALLOFF_NEIGHBORS));
}

bool edge_ends_find(const Graph *lists, size_t neighbors, const float *dimensions,
                    const double *masses, EdgeEnd *ends, Task *task) {
    float *spacings = NULL;
    double median = 0, mean = mean_mass(masses, lists->nodes);
    if (!NEW(spacings, lists->nodes, &task->error))
        return false;
    spacings_find(lists, neighbors, NULL, dimensions, spacings, task);
    bool ok = median_spacing(spacings, lists->nodes, &median, &task->error);
#pragma omp parallel for num_threads(task_threads(task, graph_entries(lists))) if (ok)
    for (size_t node = 0; node < lists->nodes; node++) {
        double mass = masses ? fmin(fmax(masses[node] / mean, 1 / MASS_RANGE), MASS_RANGE) : 1;
        const float *distances = lists->weights + lists->offsets[node];
        ends[node] =
            (EdgeEnd){.density = relative_density(spacings[node], (float)median, dimensions[node]),
                      .reach = find_reach(distances, neighbors, dimensions[node]),
                      .mass = (float)mass};
        shape_by_dimension(&ends[node], distances, neighbors, (float)flatness(dimensions[node]));
    }
    free(spacings);
    return ok && task_check(task);
}
