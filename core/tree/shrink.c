#include "core/tree/shrink.h"

#include "core/base/memory.h"
#include "core/graph/components.h"
#include "core/graph/contract.h"
#include "core/partition/louvain.h"
#include "core/partition/moves.h"

Network coarsest_network(const Hierarchy *hierarchy, const Graph *finest) {
    if (hierarchy->count == 0)
        return (Network){finest, NULL};
    const Level *level = &hierarchy->levels[hierarchy->count - 1];
    return (Network){&level->graph, level->masses};
}

static bool is_alone(const Graph *graph, size_t node) {
    return graph->offsets[node] == graph->offsets[node + 1];
}

/* Components never merge, so a graph of very many needs one more level, which takes each run of
 * nodes without edges for one. */
static bool lump_lone_nodes(Hierarchy *hierarchy, const Graph *finest, size_t most, Task *task) {
    Network network = coarsest_network(hierarchy, finest);
    size_t nodes = network.graph->nodes, lone = 0, seen = 0, groups = 0, lump = 0;
    for (size_t node = 0; node < nodes; node++)
        lone += is_alone(network.graph, node);
    if (lone <= most || hierarchy->count == LEVELS_MAX)
        return true;
    Level *level = &hierarchy->levels[hierarchy->count++];
    level->finer_nodes = nodes;
    if (!NEW(level->parent, nodes, &task->error))
        return false;
    for (size_t node = 0, run = 1 + (lone - 1) / size_max(most, 1); node < nodes; node++) {
        bool alone = is_alone(network.graph, node);
        if (alone && seen++ % run == 0)
            lump = groups++;
        level->parent[node] = alone ? lump : groups++;
    }
    return NEW(level->masses, groups, &task->error) &&
           graph_contract(network.graph, network.masses, level->parent, groups, &level->graph,
                          level->masses, task);
}

static bool merge_neighbors(const Graph *graph, size_t nodes, Hierarchy *hierarchy, Task *task) {
    Components components = {0};
    bool ok =
        graph->nodes <= nodes || (graph_components(graph, &components, task) &&
                                  coarsen(graph, NULL, nodes + components.count, hierarchy, task) &&
                                  lump_lone_nodes(hierarchy, graph, nodes, task));
    components_free(&components);
    return ok;
}

/* The graph without the edges between clusters. */
static bool keep_inner_edges(const Graph *graph, const int32_t *labels, Graph *inner,
                             Error *error) {
    if (!graph_create(inner, graph->nodes, graph_entries(graph), error))
        return false;
    for (size_t node = 0, count = 0; node < graph->nodes; inner->offsets[++node] = count)
        for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++) {
            inner->targets[count] = graph->targets[entry];
            inner->weights[count] = graph->weights[entry];
            count += labels[graph->targets[entry]] == labels[node];
        }
    return true;
}

/* Makes one level, in which no node holds two of the clusters. */
static bool merge_within(const Graph *graph, const int32_t *labels, size_t nodes,
                         Hierarchy *hierarchy, Task *task) {
    Graph inner = {0};
    Hierarchy steps = {0};
    *hierarchy = (Hierarchy){.levels = {{.finer_nodes = graph->nodes}}, .count = 1};
    Level *level = &hierarchy->levels[0];
    bool ok = keep_inner_edges(graph, labels, &inner, &task->error) &&
              merge_neighbors(&inner, nodes, &steps, task) &&
              NEW(level->parent, graph->nodes, &task->error);
    size_t groups = coarsest_network(&steps, &inner).graph->nodes;
    if (ok)
        hierarchy_flatten(&steps, graph->nodes, level->parent, task);
    hierarchy_free(&steps);
    graph_free(&inner);
    return ok && NEW(level->masses, groups, &task->error) &&
           graph_contract(graph, NULL, level->parent, groups, &level->graph, level->masses, task);
}

/* In a user's graph a heavy edge need not join like nodes, so each level mixes the communities
 * more. Carried back to the nodes they come out clean, and then fence a second round of merges
 * (Walshaw, 2004). */
static bool merge_again(const Graph *graph, size_t nodes, Hierarchy *hierarchy, Task *task) {
    Cut cut = {0};
    bool ok = louvain_cut(coarsest_network(hierarchy, graph), 1, false, &cut, task) &&
              cut_lift(&cut, hierarchy, graph, task);
    hierarchy_free(hierarchy);
    ok = ok && merge_within(graph, cut.labels, nodes, hierarchy, task);
    cut_free(&cut);
    return ok;
}

bool shrink(const DataGraph *data, size_t nodes, Hierarchy *hierarchy, Task *task) {
    return merge_neighbors(data->graph, nodes, hierarchy, task) &&
           (hierarchy->count == 0 || data->points.cols > 0 ||
            merge_again(data->graph, nodes, hierarchy, task));
}
