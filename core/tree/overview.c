#include "core/tree/overview.h"

#include "core/base/memory.h"
#include "core/base/tuning.h"
#include "core/graph/thin.h"
#include "core/tree/shrink.h"

/* Among many dimensions every part of a graph touches every other, so merging nodes spares few
 * edges. */
static bool thin_out(Overview *overview, Network *network, Task *task) {
    const Graph *graph = network->graph;
    if ((double)graph_entries(graph) <= 2 * SKETCH_EDGES * (double)graph->nodes)
        return true;
    network->graph = &overview->thinned;
    return graph_thin(graph, SKETCH_EDGES, &overview->thinned, task);
}

bool overview_create(const DataGraph *data, size_t nodes, Overview *overview, Task *task) {
    *overview = (Overview){0};
    if (!shrink(data, nodes, &overview->hierarchy, task) ||
        !NEW(overview->sketch_node, data->graph->nodes, &task->error))
        return false;
    hierarchy_flatten(&overview->hierarchy, data->graph->nodes, overview->sketch_node, task);
    Network network = overview->exact = coarsest_network(&overview->hierarchy, data->graph);
    return thin_out(overview, &network, task) &&
           sketch_create(data, overview->sketch_node, network, &overview->sketch, task) &&
           sketch_rows(&overview->sketch, &overview->rows, &task->error) &&
           graph_components(&overview->sketch.graph, &overview->components, task);
}

void overview_free(Overview *overview) {
    eigenpairs_free(&overview->spectrum);
    components_free(&overview->components);
    free(overview->rows);
    sketch_free(&overview->sketch);
    graph_free(&overview->thinned);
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
