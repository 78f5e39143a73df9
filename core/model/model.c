#include "core/model/model.h"

bool landmarks_create(Landmarks *landmarks, size_t count, size_t cols, bool has_tree,
                      Error *error) {
    *landmarks = (Landmarks){0};
    return matrix_create(&landmarks->points, count, cols, error) &&
           NEW_ZEROED(landmarks->masses, count, error) &&
           NEW_ZEROED(landmarks->labels, count, error) &&
           (!has_tree || NEW_ZEROED(landmarks->leaves, count, error)) &&
           NEW_ZEROED(landmarks->confidence, count, error) &&
           NEW_ZEROED(landmarks->sigma, count, error) && NEW_ZEROED(landmarks->marks, count, error);
}

static void landmarks_free(Landmarks *landmarks) {
    matrix_free(&landmarks->points);
    free(landmarks->masses);
    free(landmarks->labels);
    free(landmarks->leaves);
    free(landmarks->confidence);
    free(landmarks->sigma);
    free(landmarks->marks);
    graph_free(&landmarks->graph);
    *landmarks = (Landmarks){0};
}

void model_free(Model *model) {
    if (!model->borrowed) {
        landmarks_free(&model->landmarks);
        drift_baseline_free(&model->drift);
    }
    *model = (Model){0};
}

size_t model_memory(const Model *model) {
    const Landmarks *landmarks = &model->landmarks;
    size_t cols = model->drift.cols;
    size_t each = (landmarks->points.cols + 2) * sizeof(double) + 4 * sizeof(float) + 1;
    size_t drift = (cols * (1 + DRIFT_EDGES + DRIFT_BINS) + drift_products(cols)) * sizeof(double);
    return model->borrowed ? 0
                           : landmarks->points.rows * each +
                                 graph_entries(&landmarks->graph) * sizeof(uint32_t) + drift;
}
