#include "core/graph/density.h"

#include <float.h>
#include <math.h>

static double mean_mass(const Graph *lists, size_t node, size_t neighbors, const double *masses) {
    double rows = masses[node];
    for (size_t i = 0; i < neighbors; i++)
        rows += masses[lists->targets[lists->offsets[node] + i]];
    return rows / (double)(neighbors + 1);
}

void spacings_find(const Graph *lists, size_t neighbors, const double *masses,
                   const float *dimensions, float *spacings, const Task *task) {
#pragma omp parallel for num_threads(task_threads(task, graph_entries(lists)))
    for (size_t node = 0; node < lists->nodes; node++) {
        const float *distances = lists->weights + lists->offsets[node];
        float spacing = 0;
        for (size_t i = 0; i < neighbors; i++)
            spacing += distances[i];
        spacing /= (float)neighbors;
        if (masses)
            spacing = (float)fmin(
                spacing / pow(mean_mass(lists, node, neighbors, masses), 1 / dimensions[node]),
                FLT_MAX);
        spacings[node] = spacing > FLT_MIN ? spacing : FLT_MIN;
    }
}
