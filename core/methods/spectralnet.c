#include "core/methods/spectralnet.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/learn/neighbor_table.h"
#include "core/learn/sample.h"
#include "core/learn/siamese.h"
#include "core/learn/spectral_network.h"
#include "core/learn/trained.h"
#include "core/methods/auto.h"
#include "core/methods/paper.h"
#include "core/partition/kmeans.h"

/* A training step costs the cube of the number of clusters. */
enum { CLUSTERS_MAX = 256 };
enum { SAMPLE_ROWS = 10000, FEW_ROWS = 200, KMEANS_STARTS = 8 };

/* Where the progress bar stands when training begins. */
static const float PROGRESS_BEFORE_TRAINING = 0.5F;

/* Many outputs need a wider network to differ, and a larger batch to be made orthonormal. */
static Schedule spectral_schedule(size_t clusters) {
    Schedule schedule = SPECTRAL_SCHEDULE;
    schedule.width = size_max(schedule.width, clusters + schedule.width / 2);
    schedule.batch_pairs = size_max(schedule.batch_pairs, 3 * clusters);
    return schedule;
}

/* A few points are each seen often enough in fewer steps. */
static Schedule shortened(Schedule schedule, size_t points) {
    schedule.steps = schedule.steps * size_min(points, FEW_ROWS) / FEW_ROWS;
    return schedule;
}

/* Keeps the number of clusters, the points and the graph of method=auto, and drops its labels. */
static bool start_from_auto(Clustering *result, Task *task) {
    float ceiling = task->ceiling;
    task->ceiling = PROGRESS_BEFORE_TRAINING;
    bool ok = cluster_auto(result, task);
    task->ceiling = ceiling;
    Clustering dropped = {.labels = result->labels,
                          .confidence = result->confidence,
                          .sizes = result->sizes,
                          .eigenvalues = result->eigenvalues,
                          .node_labels = result->node_labels,
                          .embedding = result->embedding,
                          .embedding_row = result->embedding_row};
    clustering_free(&dropped);
    result->labels = result->node_labels = NULL;
    result->confidence = NULL;
    result->sizes = NULL;
    result->eigenvalues = NULL;
    result->embedding = (Matrix){0};
    result->embedding_row = NULL;
    return ok;
}

/* A refined pair that only one end lists often joins a sparse cluster to a dense one. */
static bool find_pairs(const Clustering *result, const Sample *sample, Pairs *pairs, Task *task) {
    size_t count = sample->points.rows;
    uint32_t *k;
    if (!NEW(k, count, &task->error))
        return false;
    for (size_t i = 0; i < count; i++)
        k[i] = result->k[sample->rows[i]];
    bool ok = pairs_find(&sample->points, k, &result->used, pairs, task) &&
              (result->used.fixed_neighbors || pairs_keep_mutual(pairs, count, &task->error));
    free(k);
    return ok;
}

/* Puts the best of several k-means runs on the network's outputs into the model. */
static bool find_centers(const TrainedNet *model, Minibatch inputs, Random *random, Task *task) {
    task_enter(task, STAGE_ASSIGN);
    Matrix outputs = {0};
    double least = INFINITY;
    bool ok = matrix_create(&outputs, inputs.rows, model->network.outputs, &task->error) &&
              network_apply(&model->network, inputs, &outputs, &task->error);
    for (size_t start = 0; ok && start < KMEANS_STARTS; start++) {
        KMeansPlan plan = {.clusters = model->clusters, .seed = random_bits(random)};
        KMeans found;
        ok = kmeans(&outputs, plan, &found, task);
        for (size_t i = 0; ok && found.inertia < least && i < model->clusters * outputs.cols; i++)
            model->centers[i] = (float)found.centers.values[i];
        least = fmin(least, found.inertia);
        kmeans_free(&found);
    }
    matrix_free(&outputs);
    return ok;
}

static bool learn_model(Clustering *result, TrainedNet *model, Task *task) {
    task_enter(task, STAGE_TRAIN);
    Schedule siamese = shortened(SIAMESE_SCHEDULE, result->points.rows);
    Schedule spectral = shortened(spectral_schedule(result->clusters), result->points.rows);
    Random random = {result->used.seed};
    Sample sample;
    Pairs pairs = {0};
    Minibatch inputs = {0};
    Examples edges = {0};
    NeuralNetwork network = {0};
    bool ok = sample_draw(&result->points, SAMPLE_ROWS, &random, &sample, task) &&
              trained_net_create(&sample.points, spectral.width, result->clusters, model, task) &&
              trained_net_inputs(model, &sample.points, &inputs, &task->error) &&
              find_pairs(result, &sample, &pairs, task) &&
              siamese_affinities(inputs, &pairs, siamese, &random, &edges, task) &&
              spectral_network_train(inputs, &edges, result->clusters - 1, spectral, &random,
                                     &network, result->eigenvalues + 1, task);
    if (ok)
        memcpy(model->network.parameters, network.parameters,
               network_size(&network) * sizeof(float));
    ok = ok && find_centers(model, inputs, &random, task);
    result->model = model->values;
    result->model_size = model->size;
    sample_free(&sample);
    pairs_free(&pairs);
    free(inputs.values);
    examples_free(&edges);
    network_free(&network);
    return ok;
}

/* Finishing renumbers the clusters, and the model has to follow. A centre without rows gets 0. */
static bool label_nodes(Clustering *result, const TrainedNet *model, Task *task) {
    size_t nodes = result->points.rows;
    int32_t *centers = NULL;
    bool ok = NEW(centers, nodes, &task->error) &&
              trained_net_label(model, &result->points, centers, &result->embedding, task);
    if (ok)
        memcpy(result->node_labels, centers, nodes * sizeof *centers);
    ok = ok && clustering_finish(result, NULL, NULL, task);
    memset(model->labels, 0, model->clusters * sizeof *model->labels);
    for (size_t node = 0; ok && node < nodes; node++)
        model->labels[centers[node]] = (float)result->node_labels[node];
    free(centers);
    return ok;
}

/* The constant eigenvector is all that one cluster needs, so there is nothing to learn. */
static bool label_as_one(Clustering *result, Task *task) {
    for (size_t node = 0; node < result->points.rows; node++)
        result->embedding.values[node] = 1;
    return clustering_finish(result, NULL, NULL, task);
}

bool cluster_spectralnet(Clustering *result, Task *task) {
    Error *error = &task->error;
    result->clusters = result->used.clusters;
    if (!(result->clusters ? paper_graph(result, task) : start_from_auto(result, task)))
        return false;
    result->eigenvalue_count = result->clusters;
    if (!NEW_ZEROED(result->eigenvalues, result->clusters, error) ||
        !NEW_ZEROED(result->node_labels, result->points.rows, error) ||
        !matrix_create(&result->embedding, result->points.rows, result->clusters, error))
        return false;
    if (result->clusters == 1)
        return label_as_one(result, task);
    TrainedNet model = {0};
    return learn_model(result, &model, task) && label_nodes(result, &model, task);
}

bool spectralnet_check(const Options *options, Error *error) {
    return options_most_clusters(options) <= CLUSTERS_MAX ||
           FAIL_PARAMETER(error, ERROR_DATA, "too_many_clusters",
                          options->clusters ? "clusters" : "max_clusters",
                          "method=spectralnet finds at most %d clusters. Ask for fewer, or use "
                          "method=auto.",
                          CLUSTERS_MAX);
}

size_t spectralnet_memory(size_t rows, const Options *used) {
    size_t clusters = options_most_clusters(used), sampled = size_min(rows, SAMPLE_ROWS);
    size_t positives = used->fixed_neighbors ? used->fixed_neighbors : used->k_max;
    /* A sampled point has its pairs, their copies as examples, its edges, and a few copies of each
     * network's outputs. */
    size_t per_point = size_min(positives, sampled) * 6 * sizeof(Pair) +
                       2 * neighbor_table_memory(1, AFFINITY_NEIGHBORS) +
                       4 * (clusters + SPARE_OUTPUTS + SIAMESE_OUTPUTS) * sizeof(double);
    size_t own = sampled * per_point + neighbor_index_memory(sampled, SIAMESE_OUTPUTS) +
                 pairs_search_memory() + 2 * train_memory(0, spectral_schedule(clusters)) +
                 rows * (clusters + 1) * sizeof(double);
    return used->clusters ? own : size_max(own, auto_memory(rows, used));
}

size_t spectralnet_column_memory(size_t rows, const Options *used) {
    Schedule schedule = spectral_schedule(options_most_clusters(used));
    /* A sampled point exists as itself, as an input and in the search index. */
    return size_min(rows, SAMPLE_ROWS) * 3 * sizeof(double) +
           2 * (train_memory(1, schedule) - train_memory(0, schedule));
}
