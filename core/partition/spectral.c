#include "core/partition/spectral.h"

#include <string.h>

#include "core/base/rows.h"
#include "core/partition/kmeans.h"
#include "core/partition/moves.h"

bool spectral_cut(Network network, const Eigenpairs *pairs, size_t clusters, Cut *cut, Task *task) {
    size_t nodes = network.graph->nodes;
    Matrix embedding = {0};
    KMeans run = {0};
    KMeansPlan plan = {.clusters = clusters, .weights = network.masses, .start = KMEANS_PIVOTED};
    bool ok = cut_create(cut, nodes, clusters, &task->error) &&
              matrix_pick(&pairs->vectors, NULL, nodes, 0, clusters, &embedding, task);
    if (ok)
        matrix_scale_rows_to_unit_length(&embedding, task);
    ok = ok && kmeans(&embedding, plan, &run, task);
    if (ok)
        memcpy(cut->labels, run.labels, nodes * sizeof *cut->labels);
    matrix_free(&embedding);
    kmeans_free(&run);
    return ok && cut_measure(cut, network, task) && cut_improve(cut, network, task);
}
