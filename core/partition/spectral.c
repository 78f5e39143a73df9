#include "core/partition/spectral.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/rows.h"
#include "core/partition/kmeans.h"
#include "core/partition/merge.h"
#include "core/partition/moves.h"

/* A search over many cuts lowers the normalised cut by a smaller share than this by chance. */
static const double CLEAR_GAIN = 0.25;
static const double CLEAR_GAP = 3;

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

bool spectral_backs(const Cut *cut, const Eigenpairs *pairs) {
    return cut->clusters < pairs->count &&
           pairs->values[cut->clusters] >= CLEAR_GAP * cut_mean_conductance(cut);
}

size_t spectral_recut_vectors(size_t clusters) {
    return clusters + size_min(clusters / 2, 8) + 3;
}

/* Replaces `cut` if cutting into `finer` clusters and merging back costs less than `bar`. */
static bool try_merging(Network network, const Eigenpairs *pairs, size_t finer, double balance,
                        double bar, Cut *cut, Task *task) {
    Cut merged = {0};
    bool ok = spectral_cut(network, pairs, finer, &merged, task) &&
              cut_merge(&merged, network, cut->clusters, balance, task) &&
              cut_improve(&merged, network, task);
    if (ok && cut_cost(&merged, balance) < fmin(bar, cut_cost(cut, balance)))
        cut_replace(cut, &merged);
    cut_free(&merged);
    return ok;
}

/* No normalised cut is under the sum of its eigenvalues, and none is more even than even. */
static double least_cost(const Eigenpairs *pairs, size_t clusters, double balance) {
    double cost = 0;
    for (size_t i = 0; i < clusters; i++)
        cost += pairs->values[i] + balance;
    return cost;
}

bool spectral_recut(Network network, const Eigenpairs *pairs, double balance, Cut *cut,
                    Task *task) {
    balance = spectral_backs(cut, pairs) ? 0 : balance;
    size_t finest = size_min(spectral_recut_vectors(cut->clusters), pairs->count);
    size_t halfway = (cut->clusters + finest + 1) / 2;
    double bar = cut_cost(cut, balance) - CLEAR_GAIN * cut_normalized(cut);
    if (finest <= cut->clusters || cut_normalized(cut) == 0 ||
        bar <= least_cost(pairs, cut->clusters, balance))
        return true;
    return try_merging(network, pairs, finest, balance, bar, cut, task) &&
           (halfway == finest || try_merging(network, pairs, halfway, balance, bar, cut, task));
}
