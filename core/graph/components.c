#include "core/graph/components.h"

#include "core/base/memory.h"

static uint32_t find_root(uint32_t *link, uint32_t node) {
    while (link[node] != node) {
        link[node] = link[link[node]];
        node = link[node];
    }
    return node;
}

/* Joins a node with its earlier neighbours from `first` on, and says whether it has any before
 * `first`. A link always points to an earlier node, so a component's root is its first node. */
static bool link_node(const Graph *graph, uint32_t *link, size_t node, size_t first) {
    uint32_t root = find_root(link, node);
    bool reaches_back = false;
    for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++) {
        size_t target = graph->targets[entry];
        reaches_back |= target < first;
        /* Looking at the node itself in place of the others spares a branch that often misses. */
        size_t neighbor = target - first < node - first ? target : node;
        if (link[neighbor] == root)
            continue;
        uint32_t other = find_root(link, neighbor);
        link[size_max(root, other)] = size_min(root, other);
        root = size_min(root, other);
    }
    return reaches_back;
}

/* Union-find. Each thread links a range of its own, and then one links across the ranges. */
static bool link_nodes(const Graph *graph, uint32_t *link, Task *task) {
    size_t ranges = task_threads(task, graph_entries(graph)), nodes = graph->nodes;
    bool *reaches_back = NULL;
    if (!NEW(reaches_back, nodes, &task->error))
        return false;
#pragma omp parallel for num_threads(ranges)
    for (size_t range = 0; range < ranges; range++) {
        size_t first = nodes * range / ranges, end = nodes * (range + 1) / ranges;
        for (size_t node = first; node < end && !task_canceled(task); node++) {
            link[node] = node;
            reaches_back[node] = link_node(graph, link, node, first);
        }
    }
    for (size_t node = 0; node < nodes && !task_canceled(task); node++)
        if (reaches_back[node])
            link_node(graph, link, node, 0);
    free(reaches_back);
    return task_check(task);
}

bool graph_components(const Graph *graph, Components *components, Task *task) {
    Error *error = &task->error;
    *components = (Components){0};
    if (!NEW(components->of_node, graph->nodes, error) ||
        !link_nodes(graph, components->of_node, task)) {
        components_free(components);
        return false;
    }
    uint32_t *of_node = components->of_node;
    for (size_t node = 0; node < graph->nodes; node++)
        of_node[node] = of_node[node] == node ? components->count++ : of_node[of_node[node]];
    return true;
}

void components_free(Components *components) {
    free(components->of_node);
    *components = (Components){0};
}
