#include "core/base/graph.h"

#include <string.h>

#include "core/base/memory.h"

bool graph_create(Graph *graph, size_t nodes, size_t entries, Error *error) {
    *graph = (Graph){.nodes = nodes};
    if (NEW_ZEROED(graph->offsets, nodes + 1, error) && NEW(graph->targets, entries, error) &&
        NEW(graph->weights, entries, error))
        return true;
    graph_free(graph);
    return false;
}

bool graph_copy(const Graph *graph, Graph *copy, Error *error) {
    size_t entries = graph_entries(graph);
    if (!graph_create(copy, graph->nodes, entries, error))
        return false;
    memcpy(copy->offsets, graph->offsets, (graph->nodes + 1) * sizeof *copy->offsets);
    memcpy(copy->targets, graph->targets, entries * sizeof *copy->targets);
    memcpy(copy->weights, graph->weights, entries * sizeof *copy->weights);
    return true;
}

void graph_free(Graph *graph) {
    free(graph->offsets);
    free(graph->targets);
    free(graph->weights);
    *graph = (Graph){0};
}
