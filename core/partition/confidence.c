#include "core/partition/confidence.h"

#include <math.h>

#include "core/base/bits.h"
#include "core/base/memory.h"
#include "core/base/select.h"
#include "core/graph/contract.h"

enum { MEDIAN_SAMPLE = 1001 };
/* An outlier has this many times the spacing of its cluster's median node. */
static const float OUTLYING = 2;

static bool find_typical_spacings(const Evidence *evidence, float *typical, Error *error) {
    const Cut *cut = evidence->cut;
    Members members;
    if (!members_list((const uint32_t *)cut->labels, cut->nodes, cut->clusters, &members, error))
        return false;
    for (size_t cluster = 0; cluster < cut->clusters; cluster++) {
        double sample[MEDIAN_SAMPLE];
        const uint32_t *nodes = members.nodes + members.starts[cluster];
        size_t size = members.starts[cluster + 1] - members.starts[cluster];
        size_t count = size_min(size, MEDIAN_SAMPLE);
        for (size_t i = 0; i < count; i++)
            sample[i] = evidence->spacings[nodes[i * size / count]];
        typical[cluster] = count ? (float)select_rank(sample, count, count / 2) : 0;
    }
    members_free(&members);
    return true;
}

/* The weighted mean of the neighbours' `trust`, or of 1s, in which those of other clusters are 0.
 */
static float support(const Evidence *evidence, size_t node, const float *trust) {
    const Graph *graph = evidence->graph;
    const int32_t *labels = evidence->cut->labels;
    if (evidence->cut->leaving[labels[node]] == 0)
        return 1;
    float agreeing = 0, total = 0;
    for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++) {
        uint32_t other = graph->targets[entry];
        float vote = float_if(labels[other] == labels[node], trust ? trust[other] : 1);
        agreeing += vote * graph->weights[entry];
        total += graph->weights[entry];
    }
    return total > 0 ? agreeing / total : 1;
}

/* The chance that two steps of a random walk stay in the cluster, times a factor that is 1/2 where
 * outliers begin, times the model's probability. */
static float confidence_of(const Evidence *evidence, size_t node, const float *one_step,
                           float remoteness) {
    float square = remoteness * remoteness;
    float model = evidence->certainty ? evidence->certainty[node] : 1;
    return support(evidence, node, one_step) / (1 + square * square) * model;
}

bool confidence_find(const Evidence *evidence, float *confidence, bool *outliers, Task *task) {
    const Cut *cut = evidence->cut;
    float *typical = NULL, *one_step = NULL;
    bool ok = NEW(typical, cut->clusters, &task->error) &&
              NEW(one_step, cut->nodes, &task->error) &&
              find_typical_spacings(evidence, typical, &task->error);
    size_t nodes = ok ? cut->nodes : 0;
#pragma omp parallel num_threads(task_threads(task, graph_entries(evidence->graph)))
    {
#pragma omp for schedule(guided)
        for (size_t node = 0; node < nodes; node++)
            one_step[node] = support(evidence, node, NULL);
#pragma omp for schedule(guided)
        for (size_t node = 0; node < nodes; node++) {
            float remoteness = evidence->spacings[node] / typical[cut->labels[node]] / OUTLYING;
            confidence[node] = confidence_of(evidence, node, one_step, remoteness);
            outliers[node] = remoteness > 1;
        }
    }
    free(typical);
    free(one_step);
    return ok && task_check(task);
}
