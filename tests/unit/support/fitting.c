#include "tests/unit/support/fitting.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/methods/model.h"
#include "core/model/predict.h"
#include "core/partition/scores.h"

Clustering fit_on_threads(const Matrix *rows, Options options, int threads) {
    Task task;
    task_init(&task, threads);
    Clustering result;
    if (!cluster(rows, &options, &result, &task))
        fail_msg("%s", task.error.detail);
    return result;
}

Error fit_refusal(const Matrix *rows, Options options) {
    Task task;
    task_init(&task, 1);
    Clustering result;
    assert_false(cluster(rows, &options, &result, &task));
    return task.error;
}

Predicted predicted_for(const Clustering *clustering, const Matrix *fitted, const Matrix *rows) {
    Task task;
    task_init(&task, 1);
    Dataset old = dataset_of(fitted), fresh = dataset_of(rows);
    Model model;
    Prediction prediction = {0};
    Predictor *predictor =
        model_of(clustering, &old, &model, &task) ? predictor_create(&model, &task) : NULL;
    if (!predictor || !model_predict(predictor, &fresh, 0, &prediction, &task))
        fail_msg("%s", task.error.detail);
    predictor_free(predictor);
    model_free(&model);
    free(prediction.remoteness);
    return (Predicted){prediction.labels, prediction.confidence};
}

void predicted_free(Predicted *predicted) {
    free(predicted->labels);
    free(predicted->confidence);
}

double ari_against(const LabeledSet *dataset, const int32_t *labels) {
    Task task;
    task_init(&task, 1);
    Scores scores;
    assert_true(scores_compute(dataset->truth, labels, dataset->points.rows, &scores, &task));
    return scores.ari;
}

void dataset_split(LabeledSet all, LabeledSet *fitted, LabeledSet *held_out) {
    size_t rows = all.points.rows, cols = all.points.cols;
    *held_out = labeled_set_blobs(rows / 5, cols, all.classes, 0, 0);
    *fitted = labeled_set_blobs(rows - rows / 5, cols, all.classes, 0, 0);
    for (size_t row = 0; row < rows; row++) {
        LabeledSet *part = row % 5 == 4 ? held_out : fitted;
        size_t place = row % 5 == 4 ? row / 5 : row - row / 5;
        memcpy(matrix_row(&part->points, place), matrix_row(&all.points, row),
               cols * sizeof(double));
        part->truth[place] = all.truth[row];
    }
    labeled_set_free(&all);
}
