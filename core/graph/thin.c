#include "core/graph/thin.h"

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/graph/measure.h"

/* The entry's new weight, or 0. `bars` has the weight from which a node keeps an edge for sure. */
static float drawn_weight(const Graph *graph, const float *bars, size_t node, size_t entry) {
    size_t other = graph->targets[entry];
    float weight = graph->weights[entry], bar = bars[node] < bars[other] ? bars[node] : bars[other];
    if (weight >= bar)
        return weight;
    uint64_t lot = mix_bits((uint64_t)size_min(node, other) << 32 | size_max(node, other));
    return (float)(lot >> 48) * 0x1p-16F * bar < weight ? bar : 0;
}

/* Fills `thin` if it has room, and returns the number of entries. */
static size_t draw_edges(const Graph *graph, const float *bars, Graph *thin, Task *task) {
    size_t count = 0;
    for (size_t node = 0; node < graph->nodes && !task_canceled(task); node++) {
        for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++) {
            float weight = drawn_weight(graph, bars, node, entry);
            if (weight > 0 && thin) {
                thin->targets[count] = graph->targets[entry];
                thin->weights[count] = weight;
            }
            count += weight > 0;
        }
        if (thin)
            thin->offsets[node + 1] = count;
    }
    return count;
}

bool graph_thin(const Graph *graph, double edges, Graph *thin, Task *task) {
    float *bars = NULL;
    if (!NEW(bars, graph->nodes, &task->error))
        return false;
    for (size_t node = 0; node < graph->nodes; node++)
        bars[node] = (float)(graph_degree(graph, node) / edges);
    size_t entries = draw_edges(graph, bars, NULL, task);
    bool ok = task_check(task) && graph_create(thin, graph->nodes, entries, &task->error);
    if (ok)
        draw_edges(graph, bars, thin, task);
    free(bars);
    return ok && task_check(task);
}
