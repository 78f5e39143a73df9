#include "core/partition/confidence.h"

#include <math.h>

#include "core/base/bits.h"
#include "core/base/memory.h"
#include "core/base/select.h"
#include "core/graph/contract.h"

enum { MEDIAN_SAMPLE = 1001 };
/* An outlier has this many times the spacing of its cluster's median node. */
static const float OUTLYING = 2;

static bool find_typical_spacings(const Partition *partition, float *typical, Error *error) {
    Members members;
    if (!members_list((const uint32_t *)partition->labels, partition->graph->nodes,
                      partition->clusters, &members, error))
        return false;
    for (size_t cluster = 0; cluster < partition->clusters; cluster++) {
        double sample[MEDIAN_SAMPLE];
        const uint32_t *nodes = members.nodes + members.starts[cluster];
        size_t size = members.starts[cluster + 1] - members.starts[cluster];
        size_t count = size_min(size, MEDIAN_SAMPLE);
        for (size_t i = 0; i < count; i++)
            sample[i] = partition->spacings[nodes[i * size / count]];
        typical[cluster] = count ? (float)select_rank(sample, count, count / 2) : 0;
    }
    members_free(&members);
    return true;
}

/* The weighted mean of the neighbours' `trust`, or of 1s, in which those of other clusters are 0.
 */
static float support(const Partition *partition, size_t node, const float *trust) {
    const Graph *graph = partition->graph;
    const int32_t *labels = partition->labels;
    float agreeing = 0, total = 0;
    for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++) {
        uint32_t other = graph->targets[entry];
        float vote = float_if(labels[other] == labels[node], trust ? trust[other] : 1);
        agreeing += vote * graph->weights[entry];
        total += graph->weights[entry];
    }
    return total > 0 ? agreeing / total : 1;
}

/* The chance that two steps of a random walk stay in the cluster, or the model's probability if
 * that is less, times a factor that is 1/2 where outliers begin. */
static float confidence_of(const Partition *partition, size_t node, const float *one_step,
                           float remoteness) {
    float square = remoteness * remoteness;
    float model = partition->certainty ? partition->certainty[node] : 1;
    return fminf(support(partition, node, one_step), model) / (1 + square * square);
}

bool confidence_measure(const Partition *partition, float *confidence, bool *outliers, Task *task) {
    float *typical = NULL, *one_step = NULL;
    bool ok = NEW(typical, partition->clusters, &task->error) &&
              NEW(one_step, partition->graph->nodes, &task->error) &&
              find_typical_spacings(partition, typical, &task->error);
    size_t nodes = ok ? partition->graph->nodes : 0;
#pragma omp parallel num_threads(task_threads(task, graph_entries(partition->graph)))
    {
#pragma omp for schedule(guided)
        for (size_t node = 0; node < nodes; node++)
            one_step[node] = support(partition, node, NULL);
#pragma omp for schedule(guided)
        for (size_t node = 0; node < nodes; node++) {
            float remoteness =
                partition->spacings[node] / typical[partition->labels[node]] / OUTLYING;
            confidence[node] = confidence_of(partition, node, one_step, remoteness);
            outliers[node] = remoteness > 1;
        }
    }
    free(typical);
    free(one_step);
    return ok && task_check(task);
}

/* The node itself counts as a neighbour, so that neither count is 0. */
static float recut_factor(const Graph *graph, size_t node, const int32_t *answer,
                          const int32_t *cut) {
    size_t first = graph->offsets[node];
    size_t end = size_min(graph->offsets[node + 1], first + RECUT_NEIGHBORS);
    int before = 1, after = 1;
    for (size_t entry = first; entry < end; entry++) {
        before += answer[graph->targets[entry]] == answer[node];
        after += cut[graph->targets[entry]] == cut[node];
    }
    return (float)after / (float)before;
}

void confidence_recut(const Graph *graph, const int32_t *answer, const int32_t *cut, float *factors,
                      const Task *task) {
#pragma omp parallel for num_threads(task_threads(task, graph_entries(graph)))
    for (size_t node = 0; node < graph->nodes; node++)
        factors[node] = recut_factor(graph, node, answer, cut);
}
