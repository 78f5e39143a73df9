#include "core/partition/cut.h"

#include "core/base/bits.h"
#include "core/base/matrix.h"
#include "core/base/memory.h"

/* Sums run over fixed parts of the nodes, so that the threads cannot change them. */
enum { PARTS_MAX = 32, PART_NODES_MIN = 4096, PADDING = 8 };

bool cut_create(Cut *cut, size_t nodes, size_t clusters, Error *error) {
    *cut = (Cut){.nodes = nodes, .clusters = clusters};
    return NEW_ZEROED(cut->labels, nodes, error) && NEW_ZEROED(cut->leaving, clusters, error) &&
           NEW_ZEROED(cut->volumes, clusters, error);
}

void cut_free(Cut *cut) {
    free(cut->labels);
    free(cut->leaving);
    free(cut->volumes);
    *cut = (Cut){0};
}

static void measure_node(const Cut *cut, Network network, size_t node, double *leaving,
                         double *volumes) {
    const Graph *graph = network.graph;
    int32_t label = cut->labels[node];
    float degree = 0, crossing = 0;
    for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++) {
        degree += graph->weights[entry];
        crossing += float_if(cut->labels[graph->targets[entry]] != label, graph->weights[entry]);
    }
    leaving[label] += crossing;
    volumes[label] += network.masses ? network.masses[node] : degree;
}

bool cut_measure(Cut *cut, Network network, Task *task) {
    size_t clusters = cut->clusters, parts = size_min(cut->nodes / PART_NODES_MIN + 1, PARTS_MAX);
    Matrix sums;
    if (!matrix_create(&sums, parts, 2 * clusters + PADDING, &task->error))
        return false;
#pragma omp parallel for num_threads(size_min(parts, task->threads))
    for (size_t part = 0; part < parts; part++) {
        double *leaving = matrix_row(&sums, part);
        size_t end = task_canceled(task) ? 0 : cut->nodes * (part + 1) / parts;
        for (size_t node = cut->nodes * part / parts; node < end; node++)
            measure_node(cut, network, node, leaving, leaving + clusters);
    }
    for (size_t cluster = 0; cluster < clusters; cluster++) {
        cut->leaving[cluster] = cut->volumes[cluster] = 0;
        for (size_t part = 0; part < parts; part++) {
            cut->leaving[cluster] += matrix_row(&sums, part)[cluster];
            cut->volumes[cluster] += matrix_row(&sums, part)[clusters + cluster];
        }
    }
    matrix_free(&sums);
    return task_check(task);
}

double cut_volume(const Cut *cut) {
    double total = 0;
    for (size_t cluster = 0; cluster < cut->clusters; cluster++)
        total += cut->volumes[cluster];
    return total;
}
