#include "core/methods/cluster_graph.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/graph/components.h"
#include "core/methods/auto_partition.h"
#include "core/methods/cluster.h"

/* Weights are cut to this share of the heaviest, so that sums of them keep their precision. */
static const float WEIGHT_MIN = 1e-6F;

static bool describe(Clustering *result, Task *task) {
    const Graph *graph = &result->graph;
    size_t nodes = graph->nodes, entries = graph_entries(graph);
    Spread degrees = {SIZE_MAX, 0, (double)entries / (double)nodes};
    GraphStats stats = {
        .nodes = nodes, .edges = entries / 2, .directed_edges = entries, .recall = 1};
    Components components = {0};
    bool ok = graph_components(graph, &components, task);
    for (size_t node = 0; node < nodes; node++) {
        size_t degree = result->k[node] = graph->offsets[node + 1] - graph->offsets[node];
        degrees.min = size_min(degrees.min, degree);
        degrees.max = size_max(degrees.max, degree);
        stats.isolated += degree == 0;
        result->sigma[node] = 1;
        result->node_of_row[node] = node;
    }
    stats.components = components.count;
    stats.k = stats.degree = degrees;
    stats.edge_percent = nodes > 1 ? 100 * degrees.mean / (double)(nodes - 1) : 0;
    result->stats = stats;
    components_free(&components);
    return ok;
}

static bool partition(Clustering *result, Task *task) {
    Graph scaled = result->graph;
    size_t entries = graph_entries(&scaled);
    float heaviest = 0;
    if (!NEW(scaled.weights, entries, &task->error))
        return false;
    for (size_t entry = 0; entry < entries; entry++)
        heaviest =
            result->graph.weights[entry] > heaviest ? result->graph.weights[entry] : heaviest;
    for (size_t entry = 0; entry < entries; entry++)
        scaled.weights[entry] = fmaxf(result->graph.weights[entry] / heaviest, WEIGHT_MIN);
    DataGraph data = {
        .graph = &scaled, .points = result->points, .pieces = result->stats.components};
    bool ok = auto_partition(result, &data, result->sigma, task);
    free(scaled.weights);
    return ok;
}

bool cluster_graph(const Graph *graph, const Options *options, Clustering *result, Task *task) {
    Error *error = &task->error;
    size_t nodes = graph->nodes;
    *result = (Clustering){.used = *options, .rows = nodes};
    result->used.max_clusters =
        options->max_clusters ? options->max_clusters : DEFAULT_MAX_CLUSTERS;
    task_enter(task, STAGE_GRAPH);
    bool ok = cluster_check(nodes, 1, options, error) && graph_copy(graph, &result->graph, error) &&
              matrix_create(&result->points, nodes, 0, error) && NEW(result->k, nodes, error) &&
              NEW(result->sigma, nodes, error) && NEW(result->node_of_row, nodes, error) &&
              describe(result, task) && partition(result, task);
    task_enter(task, task->stage);
    if (!ok)
        clustering_free(result);
    return ok;
}
