#include "core/graph/dimension.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/rows.h"
#include "core/base/select.h"
#include "core/graph/refined.h"

enum { SAMPLE_POINTS = 400, NEIGHBORS = 15 };

/* In d dimensions, the mean logarithm of the last distance over each nearer one is 1 / d. */
static double estimate(const Graph *lists, size_t neighbors) {
    double sum = 0, terms = 0;
    for (size_t node = 0; node < lists->nodes; node++) {
        const float *distances = lists->weights + lists->offsets[node];
        for (size_t i = 0; i + 1 < neighbors; i++) {
            bool apart = distances[i] > 0;
            sum += apart ? logf(distances[neighbors - 1] / distances[i]) : 0;
            terms += apart;
        }
    }
    return sum > 0 ? terms / sum : INFINITY;
}

static double median_reach(const Graph *lists, size_t neighbors) {
    double reaches[SAMPLE_POINTS];
    for (size_t node = 0; node < lists->nodes; node++)
        reaches[node] = lists->weights[lists->offsets[node] + neighbors - 1];
    return select_rank(reaches, lists->nodes, lists->nodes / 2);
}

bool texture_measure(const Matrix *points, Texture *texture, Task *task) {
    Matrix sample;
    Neighborhoods found = {0};
    size_t neighbors = size_min(NEIGHBORS, points->rows - 1);
    RefineRule rule = {neighbors, neighbors, neighbors, NEIGHBORS_EXACT};
    /* This search is a sliver of the job, and must not fill the stage's part of the progress. */
    float ceiling = task->ceiling;
    task->ceiling = task->fraction;
    bool ok = matrix_sample(points, SAMPLE_POINTS, &sample, task) &&
              neighborhoods_find(&sample, rule, &found, task);
    task->ceiling = ceiling;
    if (ok) {
        double dimension = fmax(fmin(estimate(&found.lists, neighbors), (double)points->cols), 1);
        double thinning = pow((double)sample.rows / (double)points->rows, 1 / dimension);
        *texture = (Texture){dimension, thinning * median_reach(&found.lists, neighbors)};
    }
    neighborhoods_free(&found);
    matrix_free(&sample);
    return ok;
}

double flatness(double dimension) {
    return fmin(4 / (dimension * dimension), 1);
}

double blend(Blend setting, double dimension) {
    return setting.solid * pow(setting.flat / setting.solid, flatness(dimension));
}
