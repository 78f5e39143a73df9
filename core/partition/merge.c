#include "core/partition/merge.h"

#include <math.h>

#include "core/base/matrix.h"
#include "core/base/memory.h"

static double cluster_cost(double leaving, double volume, double per_squared_volume) {
    return volume > 0 ? leaving / volume + per_squared_volume * volume * volume : 1;
}

/* At this price a cluster of average volume costs `balance`. */
static double squared_volume_price(const Cut *cut, size_t clusters, double balance) {
    double total = cut_volume(cut);
    return balance * (double)(clusters * clusters) / (total * total);
}

double cut_cost(const Cut *cut, double balance) {
    double price = squared_volume_price(cut, cut->clusters, balance), cost = 0;
    for (size_t cluster = 0; cluster < cut->clusters; cluster++)
        cost += cluster_cost(cut->leaving[cluster], cut->volumes[cluster], price);
    return cost;
}

static void weigh_boundaries(const Cut *cut, const Graph *graph, Matrix *between) {
    for (size_t node = 0; node < graph->nodes; node++) {
        double *row = matrix_row(between, cut->labels[node]);
        for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++)
            row[cut->labels[graph->targets[entry]]] += graph->weights[entry];
    }
}

typedef struct {
    size_t kept, gone; /* kept < gone */
} Pair;

/* `shared` is the weight between the two. */
static double merging_cost(const Cut *cut, Pair pair, double shared, double price) {
    size_t a = pair.kept, b = pair.gone;
    if (cut->resolution > 0)
        return price * cut->volumes[a] * cut->volumes[b] - shared;
    return cluster_cost(cut->leaving[a] + cut->leaving[b] - 2 * shared,
                        cut->volumes[a] + cut->volumes[b], price) -
           cluster_cost(cut->leaving[a], cut->volumes[a], price) -
           cluster_cost(cut->leaving[b], cut->volumes[b], price);
}

/* Clusters that do not touch merge only if no others do. */
static Pair best_pair(const Cut *cut, const Matrix *between, double price) {
    Pair best = {0, 1};
    double least = INFINITY;
    for (size_t b = 1; b < cut->clusters; b++) {
        for (size_t a = 0; a < b; a++) {
            double shared = matrix_row(between, b)[a];
            if (shared == 0 && cut->volumes[a] > 0 && cut->volumes[b] > 0)
                continue;
            double change = merging_cost(cut, (Pair){a, b}, shared, price);
            if (change < least) {
                least = change;
                best = (Pair){a, b};
            }
        }
    }
    return best;
}

/* The last cluster takes the number of the one that is gone. */
static void merge_pair(Cut *cut, Matrix *between, Pair pair) {
    size_t last = --cut->clusters;
    double *kept = matrix_row(between, pair.kept), *gone = matrix_row(between, pair.gone);
    cut->leaving[pair.kept] =
        fmax(cut->leaving[pair.kept] + cut->leaving[pair.gone] - 2 * gone[pair.kept], 0);
    cut->volumes[pair.kept] += cut->volumes[pair.gone];
    cut->leaving[pair.gone] = cut->leaving[last];
    cut->volumes[pair.gone] = cut->volumes[last];
    for (size_t other = 0; other <= last; other++)
        matrix_row(between, other)[pair.kept] = kept[other] += gone[other];
    for (size_t other = 0; other < last; other++)
        matrix_row(between, other)[pair.gone] = gone[other] = matrix_row(between, last)[other];
    for (size_t node = 0; node < cut->nodes; node++) {
        size_t label = cut->labels[node];
        cut->labels[node] = label == pair.gone ? pair.kept : label == last ? pair.gone : label;
    }
}

bool cut_merge(Cut *cut, Network network, size_t clusters, double balance, Task *task) {
    Matrix between;
    if (!matrix_create(&between, cut->clusters, cut->clusters, &task->error))
        return false;
    weigh_boundaries(cut, network.graph, &between);
    double price = cut->resolution > 0 ? cut->resolution / cut_volume(cut)
                                       : squared_volume_price(cut, clusters, balance);
    while (cut->clusters > clusters && !task_canceled(task))
        merge_pair(cut, &between, best_pair(cut, &between, price));
    matrix_free(&between);
    return task_check(task);
}
