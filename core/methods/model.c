#include "core/methods/model.h"

#include <math.h>
#include <string.h>

#include "core/graph/contract.h"
#include "core/model/predict.h"
#include "core/model/thin.h"
#include "core/partition/confidence.h"
#include "core/space/reduce.h"

/* The refining rule mostly stops near two baselines, and farther neighbours hardly weigh. */
enum { SEARCHED_BASELINES = 3 };

/* An empty `thinned` keeps every node. */
static size_t landmark_of(const Thinned *thinned, size_t node) {
    return thinned->count ? thinned->nearest[node] : node;
}

static size_t node_of(const Thinned *thinned, size_t landmark) {
    return thinned->count ? thinned->picked[landmark] : landmark;
}

static bool is_isolated(const Graph *graph, size_t node) {
    return graph->nodes > 1 && graph->offsets[node] == graph->offsets[node + 1];
}

static void copy_nodes(const Clustering *clustering, const Thinned *thinned, Landmarks *landmarks) {
    const Matrix *points = &clustering->points;
    for (size_t i = 0; i < landmarks->points.rows; i++) {
        size_t node = node_of(thinned, i);
        memcpy(matrix_row(&landmarks->points, i), matrix_row(points, node),
               points->cols * sizeof(double));
        landmarks->labels[i] = clustering->node_labels[node];
        landmarks->sigma[i] = clustering->sigma[node];
        if (landmarks->leaves)
            landmarks->leaves[i] = clustering->tree.leaf_of_node[node];
        if (!thinned->count && is_isolated(&clustering->graph, node))
            landmarks->marks[i] = MARK_ISOLATED;
    }
}

/* Over the rows of one landmark. */
typedef struct {
    double rows, noise, confidence, squared_distance;
} RowSums;

/* A landmark of thinned nodes must reach the nodes that it stands for, which twice their typical
 * distance does. A prototype without rows has no confidence of its own, and gets a guess. */
static bool sum_rows(const Clustering *clustering, const Dataset *data, const Thinned *thinned,
                     Landmarks *landmarks, Error *error) {
    RowSums *sums = NULL;
    if (!NEW_ZEROED(sums, landmarks->points.rows, error))
        return false;
    for (size_t row = 0; row < clustering->rows; row++) {
        size_t node = clustering->node_of_row[row], landmark = landmark_of(thinned, node);
        double distance = thinned->count ? thinned->distances[node] : 0;
        double coverage = row_coverage(&clustering->space, data, row);
        landmarks->masses[landmark] += data->weights ? data->weights[row] : 1;
        sums[landmark].rows++;
        sums[landmark].noise += clustering->labels[row] == LABEL_NOISE;
        sums[landmark].confidence += coverage > 0 ? clustering->confidence[row] / coverage : 0;
        sums[landmark].squared_distance += distance * distance;
    }
    for (size_t i = 0; i < landmarks->points.rows; i++) {
        double rows = fmax(sums[i].rows, 1);
        landmarks->confidence[i] = (float)(sums[i].rows ? fmin(sums[i].confidence / rows, 1)
                                                        : 1 / (double)clustering->clusters);
        landmarks->sigma[i] =
            fmaxf(landmarks->sigma[i], (float)(2 * sqrt(sums[i].squared_distance / rows)));
        landmarks->marks[i] |= 2 * sums[i].noise > rows ? MARK_NOISE : 0;
    }
    free(sums);
    return true;
}

static size_t kept_edges(const Graph *graph, size_t node) {
    return size_min(graph->offsets[node + 1] - graph->offsets[node], RECUT_NEIGHBORS);
}

/* Only other cuts of the tree need edges, and only each node's first few. */
static bool copy_edges(const Graph *graph, Graph *kept, Error *error) {
    kept->nodes = graph->nodes;
    if (!NEW_ZEROED(kept->offsets, graph->nodes + 1, error))
        return false;
    for (size_t node = 0; node < graph->nodes; node++)
        kept->offsets[node + 1] = kept->offsets[node] + kept_edges(graph, node);
    if (!NEW(kept->targets, graph_entries(kept), error))
        return false;
    for (size_t node = 0; node < graph->nodes; node++)
        for (size_t i = 0; i < kept_edges(graph, node); i++)
            kept->targets[kept->offsets[node] + i] = graph->targets[graph->offsets[node] + i];
    return true;
}

static bool link_landmarks(const Clustering *clustering, const Thinned *thinned, Graph *kept,
                           Task *task) {
    if (thinned->count == 0)
        return copy_edges(&clustering->graph, kept, &task->error);
    Graph coarse = {0};
    double *masses = NULL;
    bool ok = NEW(masses, thinned->count, &task->error) &&
              graph_contract(&clustering->graph, NULL, thinned->nearest, thinned->count, &coarse,
                             masses, task) &&
              copy_edges(&coarse, kept, &task->error);
    graph_free(&coarse);
    free(masses);
    return ok;
}

static bool pick_landmarks(const Clustering *clustering, const Dataset *data, Landmarks *landmarks,
                           Task *task) {
    const Matrix *points = &clustering->points;
    bool has_tree = clustering->tree.leaves > 0;
    Thinned thinned = {0};
    bool ok = (points->rows <= MODEL_POINTS_MAX ||
               thin_points(points, clustering->node_labels, MODEL_POINTS_MAX, &thinned, task)) &&
              landmarks_create(landmarks, thinned.count ? thinned.count : points->rows,
                               points->cols, has_tree, &task->error);
    if (ok)
        copy_nodes(clustering, &thinned, landmarks);
    ok = ok && sum_rows(clustering, data, &thinned, landmarks, &task->error) &&
         (!has_tree || link_landmarks(clustering, &thinned, &landmarks->graph, task));
    thinned_free(&thinned);
    return ok;
}

/* Neighbours vote where the landmarks are the rows themselves. Otherwise a row finds one landmark,
 * in the way that the fitted rows did. */
static size_t voting_neighbors(const Clustering *clustering, const Dataset *data) {
    size_t nodes = clustering->points.rows;
    if (reduce_size(clustering->rows, data->cols, &clustering->used) > 0 &&
        nodes <= MODEL_POINTS_MAX)
        return 0;
    if (clustering->used.method == METHOD_ASC || nodes > MODEL_POINTS_MAX)
        return 1;
    return size_min(size_product(SEARCHED_BASELINES, clustering->used.baseline),
                    size_min(nodes, MODEL_NEIGHBORS_MAX));
}

bool model_of(const Clustering *clustering, const Dataset *data, Model *model, Task *task) {
    *model = (Model){0};
    if (clustering->points.cols == 0 || !clustering->sigma || data->cols == 0)
        return FAIL(&task->error, ERROR_CONFLICT, "no_model",
                    "This job did not cluster rows by their columns, so it cannot label new rows.");
    *model =
        (Model){.space = clustering->space,
                .scale = clustering->used.scale,
                .metric = clustering->used.metric,
                .rows = clustering->rows,
                .clusters = clustering->clusters,
                .sizes = clustering->sizes,
                .numbers = clustering->numbers,
                .next_number = clustering->numbers ? clustering->next_number : clustering->clusters,
                .tree = clustering->tree,
                .neighbors = voting_neighbors(clustering, data),
                .baseline = size_max(clustering->used.baseline, 1),
                .k_max = size_max(clustering->used.k_max, 1),
                .marks_noise = clustering->used.noise == NOISE_MARK,
                .network = clustering->model,
                .network_size = clustering->model_size};
    double outside;
    bool ok = pick_landmarks(clustering, data, &model->landmarks, task) &&
              model_calibrate(model, data, &outside, task) &&
              drift_baseline_fit(data, outside, &model->drift, task);
    model->tree.leaf_of_node = model->landmarks.leaves;
    if (!ok)
        model_free(model);
    return ok;
}
