#include "core/partition/sketch.h"

#include "core/base/memory.h"
#include "core/graph/contract.h"
#include "core/graph/dimension.h"
#include "core/graph/measure.h"

/* The volume of a node without edges, so that nothing divides by 0. */
static const double VOLUME_MIN = 1e-12;

static bool make_room(Sketch *sketch, size_t nodes, size_t cols, Error *error) {
    return NEW(sketch->volumes, nodes, error) && NEW_ZEROED(sketch->digests, nodes, error) &&
           matrix_create(&sketch->centers, nodes, cols, error);
}

/* The running mean and scatter of Chan, Golub and LeVeque (1979). */
static void absorb(Sketch *sketch, size_t node, Digest more, const double *center) {
    Digest *own = &sketch->digests[node];
    double *mean = matrix_row(&sketch->centers, node), squared = 0;
    double share = more.rows / (own->rows + more.rows);
    for (size_t col = 0; col < sketch->centers.cols; col++) {
        double offset = center[col] - mean[col];
        squared += offset * offset;
        mean[col] += share * offset;
    }
    own->scatter += more.scatter + own->rows * share * squared;
    own->rows += more.rows;
    own->points += more.points;
    own->flatness += (more.flatness - own->flatness) * more.points / own->points;
}

static void absorb_data(Sketch *sketch, const DataGraph *data, const uint32_t *group) {
    for (size_t node = 0; node < data->graph->nodes; node++) {
        Digest one = {.rows = data_mass(data, node),
                      .points = 1,
                      .flatness = data->dimensions ? flatness(data->dimensions[node]) : 0};
        absorb(sketch, group ? group[node] : node, one,
               data->points.cols ? matrix_row(&data->points, node) : NULL);
    }
    for (size_t node = 0; node < sketch->graph.nodes; node++)
        sketch->volumes[node] = sketch->volumes[node] > 0 ? sketch->volumes[node] : VOLUME_MIN;
}

bool sketch_create(const DataGraph *data, const uint32_t *group, Network network, Sketch *sketch,
                   Task *task) {
    *sketch = (Sketch){.graph = *network.graph};
    if (!make_room(sketch, network.graph->nodes, data->points.cols, &task->error))
        return false;
    for (size_t node = 0; node < network.graph->nodes; node++)
        sketch->volumes[node] = graph_mass(network.graph, network.masses, node);
    absorb_data(sketch, data, group);
    return task_check(task);
}

bool sketch_of_groups(const DataGraph *data, const int32_t *labels, size_t groups, Sketch *sketch,
                      Task *task) {
    const uint32_t *group = (const uint32_t *)labels;
    *sketch = (Sketch){.owns_graph = true};
    if (!make_room(sketch, groups, data->points.cols, &task->error) ||
        !graph_contract(data->graph, NULL, group, groups, &sketch->graph, sketch->volumes, task))
        return false;
    absorb_data(sketch, data, group);
    return task_check(task);
}

bool sketch_contract(const Sketch *fine, const int32_t *labels, size_t groups, Sketch *sketch,
                     Task *task) {
    *sketch = (Sketch){.owns_graph = true};
    if (!make_room(sketch, groups, fine->centers.cols, &task->error) ||
        !graph_contract(&fine->graph, fine->volumes, (const uint32_t *)labels, groups,
                        &sketch->graph, sketch->volumes, task))
        return false;
    for (size_t node = 0; node < fine->graph.nodes; node++)
        absorb(sketch, labels[node], fine->digests[node], matrix_row(&fine->centers, node));
    return true;
}

void sketch_free(Sketch *sketch) {
    if (sketch->owns_graph)
        graph_free(&sketch->graph);
    free(sketch->volumes);
    free(sketch->digests);
    matrix_free(&sketch->centers);
    *sketch = (Sketch){0};
}

double data_rows(const DataGraph *data) {
    double total = 0;
    for (size_t node = 0; node < data->graph->nodes; node++)
        total += data_mass(data, node);
    return total;
}

bool sketch_rows(const Sketch *sketch, double **rows, Error *error) {
    if (!NEW(*rows, sketch->graph.nodes, error))
        return false;
    for (size_t node = 0; node < sketch->graph.nodes; node++)
        (*rows)[node] = sketch->digests[node].rows;
    return true;
}
