#include "core/methods/refit.h"

#include <string.h>

#include "core/learn/trained.h"
#include "core/methods/cluster.h"
#include "core/model/revise.h"
#include "core/neighbors/index.h"
#include "core/space/reduce.h"

static Cloud nodes_of(const Clustering *clustering) {
    return (Cloud){&clustering->points, clustering->masses};
}

static bool revise(void *earlier, const Clustering *found, int32_t *node_labels, size_t *clusters,
                   Task *task) {
    Overlay overlay;
    Labelling labelling = {.count = *clusters};
    labelling.labels = node_labels;
    bool ok = overlay_create(&overlay, earlier, nodes_of(found), task) &&
              revise_labels(&overlay, &found->used, &labelling, task);
    *clusters = labelling.count;
    overlay_free(&overlay);
    return ok;
}

/* Kept clusters come first, in their earlier order, and the others follow from the largest. */
static void number_clusters(const Model *earlier, const Lineage *lineage, int32_t *place,
                            Clustering *result) {
    int32_t count = 0;
    for (int32_t old = 0; old < (int32_t)lineage->earlier; old++)
        if (lineage->heir[old] != NO_CLUSTER && lineage->parent[lineage->heir[old]] == old) {
            result->numbers[count] = model_number(earlier, old);
            place[lineage->heir[old]] = count++;
        }
    result->next_number = earlier->next_number;
    for (size_t cluster = 0; cluster < lineage->clusters; cluster++)
        if (!lineage_keeps(lineage, cluster)) {
            result->numbers[count] = (int32_t)result->next_number++;
            place[cluster] = count++;
        }
}

static void relabel(int32_t *labels, size_t count, const int32_t *place) {
    for (size_t i = 0; i < count; i++)
        labels[i] = labels[i] < 0 ? labels[i] : place[labels[i]];
}

static bool reorder(void *items, size_t count, size_t size, const int32_t *place, Error *error) {
    char *copy = allocate(count, size, error);
    if (!copy)
        return false;
    memcpy(copy, items, count * size);
    for (size_t i = 0; i < count; i++)
        memcpy((char *)items + (size_t)place[i] * size, copy + i * size, size);
    free(copy);
    return true;
}

static bool relabel_network(Clustering *result, const int32_t *place, Error *error) {
    TrainedNet network = {0};
    if (result->model_size > 0 &&
        !trained_net_open(result->model, result->model_size, result->points.cols, &network, error))
        return false;
    for (size_t center = 0; center < network.clusters; center++)
        network.labels[center] = (float)place[(size_t)network.labels[center]];
    return true;
}

/* Orders the clusters by their numbers. */
static bool renumber(const Model *earlier, Lineage *lineage, Clustering *result, Error *error) {
    size_t clusters = result->clusters;
    int32_t *place = NULL;
    if (!NEW(result->numbers, clusters, error) || !NEW_ZEROED(place, clusters, error))
        return false;
    number_clusters(earlier, lineage, place, result);
    relabel(result->labels, result->rows, place);
    relabel(result->node_labels, result->points.rows, place);
    relabel(lineage->heir, lineage->earlier, place);
    bool ok = reorder(result->sizes, clusters, sizeof *result->sizes, place, error) &&
              reorder(lineage->parent, clusters, sizeof *lineage->parent, place, error) &&
              relabel_network(result, place, error);
    free(place);
    return ok && (result->next_number <= MODEL_NUMBERS_MAX ||
                  FAIL_PARAMETER(error, ERROR_DATA, "too_many_clusters", "previous",
                                 "This model has used up its %d numbers. Fit without `previous`.",
                                 MODEL_NUMBERS_MAX));
}

static bool trace(const Model *earlier, const Clustering *result, Refit *refit, Task *task) {
    Overlay overlay;
    bool ok = overlay_create(&overlay, earlier, nodes_of(result), task) &&
              lineage_trace(&refit->lineage, &overlay,
                            (Labelling){result->node_labels, result->clusters}, &task->error);
    refit->placed = overlay.placed.labels;
    overlay.placed.labels = NULL;
    overlay_free(&overlay);
    return ok;
}

bool cluster_refit(const Dataset *data, const Options *options, const Model *earlier,
                   Clustering *result, Refit *refit, Task *task) {
    *refit = (Refit){0};
    Reviser reviser = {revise, (void *)earlier};
    Options same_space = *options;
    same_space.scale = earlier->scale;
    same_space.metric = earlier->metric;
    bool ok = cluster_again(data, &same_space, &earlier->space, reviser, result, task) &&
              trace(earlier, result, refit, task) &&
              renumber(earlier, &refit->lineage, result, &task->error);
    if (!ok) {
        clustering_free(result);
        refit_free(refit);
    }
    return ok;
}

void refit_free(Refit *refit) {
    lineage_free(&refit->lineage);
    free(refit->placed);
    *refit = (Refit){0};
}

/* An index of the nodes, a copy of one cluster, and some arrays a node. */
size_t refit_memory(size_t rows, const Options *options, const Model *earlier) {
    size_t cols = earlier->landmarks.points.cols, size = reduce_size(rows, cols, options);
    size_t nodes = size ? size : rows;
    return predictor_memory(earlier) + neighbor_index_memory(nodes, cols) +
           nodes * (cols * sizeof(double) + 8 * sizeof(int32_t));
}
