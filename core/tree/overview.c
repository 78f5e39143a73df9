#include "core/tree/overview.h"

#include "core/base/memory.h"
#include "core/base/tuning.h"
#include "core/graph/contract.h"

static Network coarsest(const Hierarchy *hierarchy, const Graph *finest) {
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
    Network network = coarsest(hierarchy, finest);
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

static bool shrink(const Graph *graph, size_t nodes, Hierarchy *hierarchy, Task *task) {
    Components components = {0};
    bool ok =
        graph->nodes <= nodes || (graph_components(graph, &components, task) &&
                                  coarsen(graph, NULL, nodes + components.count, hierarchy, task) &&
                                  lump_lone_nodes(hierarchy, graph, nodes, task));
    components_free(&components);
    return ok;
}

bool overview_create(const DataGraph *data, size_t nodes, Overview *overview, Task *task) {
    *overview = (Overview){0};
    if (!shrink(data->graph, nodes, &overview->hierarchy, task) ||
        !NEW(overview->sketch_node, data->graph->nodes, &task->error))
        return false;
    hierarchy_flatten(&overview->hierarchy, data->graph->nodes, overview->sketch_node, task);
    return sketch_create(data, overview->sketch_node, coarsest(&overview->hierarchy, data->graph),
                         &overview->sketch, task) &&
           sketch_rows(&overview->sketch, &overview->rows, &task->error) &&
           graph_components(&overview->sketch.graph, &overview->components, task);
}

void overview_free(Overview *overview) {
    eigenpairs_free(&overview->spectrum);
    components_free(&overview->components);
    free(overview->rows);
    sketch_free(&overview->sketch);
    free(overview->sketch_node);
    hierarchy_free(&overview->hierarchy);
    *overview = (Overview){0};
}

bool overview_solve(Overview *overview, size_t count, Task *task) {
    const Sketch *sketch = &overview->sketch;
    EigenRequest request = {.count = size_min(count, sketch->graph.nodes),
                            .masses = sketch->volumes,
                            .tolerance = EIGEN_LOOSE};
    if (overview->spectrum.count >= request.count)
        return true;
    eigenpairs_free(&overview->spectrum);
    return eigen_solve(&sketch->graph, request, &overview->spectrum, task);
}
