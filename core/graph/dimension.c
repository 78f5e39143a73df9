#include "core/graph/dimension.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/rows.h"
#include "core/base/select.h"
#include "core/graph/refined.h"

enum { NEIGHBORS = 15 };

/* In d dimensions, the mean logarithm of the last distance over each nearer one is 1 / d. */
typedef struct {
    double sum, terms;
} LogRatios;

static LogRatios log_ratios(const float *distances, size_t neighbors) {
    LogRatios ratios = {0};
    for (size_t i = 0; i + 1 < neighbors; i++) {
        bool apart = distances[i] > 0;
        ratios.sum += apart ? logf(distances[neighbors - 1] / distances[i]) : 0;
        ratios.terms += apart;
    }
    return ratios;
}

static void add_ratios(LogRatios *total, LogRatios more) {
    total->sum += more.sum;
    total->terms += more.terms;
}

static double estimate(LogRatios ratios, size_t cols) {
    return ratios.sum > 0 ? fmax(fmin(ratios.terms / ratios.sum, (double)cols), 1) : (double)cols;
}

static void estimate_all(const Neighborhoods *found, size_t neighbors, size_t cols,
                         Dimension *dimension) {
    const Graph *lists = &found->lists;
    LogRatios own[DIMENSION_SAMPLE], all = {0};
    for (size_t node = 0; node < lists->nodes; node++) {
        own[node] = log_ratios(lists->weights + lists->offsets[node], neighbors);
        add_ratios(&all, own[node]);
    }
    dimension->overall = estimate(all, cols);
    dimension->sampled = lists->nodes;
    for (size_t node = 0; node < lists->nodes; node++) {
        LogRatios around = own[node];
        for (size_t i = 0; i < neighbors; i++)
            add_ratios(&around, own[lists->targets[lists->offsets[node] + i]]);
        dimension->around[found->row_of_node[node]] = (float)estimate(around, cols);
    }
}

static double median_reach(const Graph *lists, size_t neighbors) {
    double reaches[DIMENSION_SAMPLE];
    for (size_t node = 0; node < lists->nodes; node++)
        reaches[node] = lists->weights[lists->offsets[node] + neighbors - 1];
    return select_rank(reaches, lists->nodes, lists->nodes / 2);
}

bool dimension_measure(const Matrix *points, Dimension *dimension, Task *task) {
    Matrix sample;
    Neighborhoods found = {0};
    size_t neighbors = size_min(NEIGHBORS, points->rows - 1);
    RefineRule rule = {neighbors, neighbors, neighbors, NEIGHBORS_EXACT};
    /* This search is a sliver of the job, and must not fill the stage's part of the progress. */
    float ceiling = task->ceiling;
    task->ceiling = task->fraction;
    bool ok = matrix_sample(points, DIMENSION_SAMPLE, &sample, task) &&
              neighborhoods_find(&sample, rule, &found, task);
    task->ceiling = ceiling;
    if (ok) {
        estimate_all(&found, neighbors, points->cols, dimension);
        double thinning = pow((double)sample.rows / (double)points->rows, 1 / dimension->overall);
        dimension->reach = thinning * median_reach(&found.lists, neighbors);
    }
    neighborhoods_free(&found);
    matrix_free(&sample);
    return ok;
}

/* Starts the queue with the nodes of the sample, which took evenly spaced rows. */
static size_t seed_queue(const Dimension *dimension, const uint32_t *row_of_node, size_t nodes,
                         float *of_node, uint32_t *queue) {
    size_t queued = 0;
    for (size_t node = 0; node < nodes; node++) {
        size_t place = (row_of_node[node] * dimension->sampled + nodes - 1) / nodes;
        bool sampled = place * nodes / dimension->sampled == row_of_node[node];
        of_node[node] = sampled ? dimension->around[place] : 0;
        if (sampled)
            queue[queued++] = node;
    }
    return queued;
}

bool dimension_spread(const Dimension *dimension, const Graph *graph, const uint32_t *row_of_node,
                      float *of_node, Task *task) {
    uint32_t *queue = NULL;
    if (!NEW(queue, graph->nodes, &task->error))
        return false;
    size_t queued = seed_queue(dimension, row_of_node, graph->nodes, of_node, queue);
    for (size_t next = 0; next < queued; next++) {
        uint32_t node = queue[next];
        for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++) {
            uint32_t other = graph->targets[entry];
            if (of_node[other] == 0) {
                of_node[other] = of_node[node];
                queue[queued++] = other;
            }
        }
    }
    for (size_t node = 0; node < graph->nodes; node++)
        of_node[node] = of_node[node] > 0 ? of_node[node] : (float)dimension->overall;
    free(queue);
    return task_check(task);
}
