#include "core/model/predict.h"

#include <float.h>

#include "core/methods/model.h"
#include "tests/unit/support/fitting.h"

static void assert_holds_up(const char *name) {
    LabeledSet fitted, held_out;
    dataset_split(labeled_set_load(name), &fitted, &held_out);
    Clustering result = fit(&fitted.points, (Options){.clusters = fitted.classes});
    Predicted fresh = predicted_for(&result, &fitted.points, &held_out.points);
    Predicted again = predicted_for(&result, &fitted.points, &fitted.points);
    assert_near(ari_against(&held_out, fresh.labels), ari_against(&fitted, result.labels), 0.03);
    assert_memory_equal(again.labels, result.labels, result.rows * sizeof *again.labels);
    predicted_free(&fresh);
    predicted_free(&again);
    clustering_free(&result);
    labeled_set_free(&fitted);
    labeled_set_free(&held_out);
}

static void held_out_rows_score_as_the_fitted_ones(void **state) {
    (void)state;
    assert_holds_up("paper/ring238");
    assert_holds_up("paper/sparse622");
    assert_holds_up("battery/sipu_s1");
    assert_holds_up("paper/pendigits");
}

/* Two blobs at 0 and 20 in units of `unit`, with the last row a stray. */
static void assert_knows_near_from_far(Method method, NoiseMode noise, double unit) {
    LabeledSet data = labeled_set_blobs(81, 2, 2, 20, 1);
    matrix_row(&data.points, 80)[0] = -7;
    for (size_t i = 0; i < data.points.rows * 2; i++)
        data.points.values[i] *= unit;
    Clustering result =
        fit(&data.points, (Options){.method = method, .clusters = 2, .noise = noise});

    Predicted again = predicted_for(&result, &data.points, &data.points);
    assert_memory_equal(again.labels, result.labels, result.rows * sizeof *again.labels);
    for (size_t row = 0; row < result.rows; row++)
        assert_near(again.confidence[row], result.confidence[row], 1e-6);

    double values[] = {0, 0, 20 * unit, 0, -60 * unit, 0, 0, 500 * unit, DBL_MAX, -DBL_MAX};
    Predicted fresh = predicted_for(&result, &data.points, &(Matrix){5, 2, values});
    for (size_t row = 0; row < 2; row++) {
        assert_int_equal(fresh.labels[row], result.labels[row]);
        assert_near(fresh.confidence[row], 1, 0.3);
    }
    for (size_t row = 2; row < 5; row++) {
        assert_int_equal(fresh.labels[row] == LABEL_NOISE, noise == NOISE_MARK);
        assert_in_range(fresh.labels[row] + 1, 0, 2);
        assert_near(fresh.confidence[row], 0.05, 0.05);
    }
    predicted_free(&again);
    predicted_free(&fresh);
    clustering_free(&result);
    labeled_set_free(&data);
}

static void every_method_knows_near_from_far(void **state) {
    (void)state;
    for (Method method = METHOD_AUTO; method <= METHOD_ASC; method++) {
        assert_knows_near_from_far(method, NOISE_ASSIGN, 1e-200);
        assert_knows_near_from_far(method, NOISE_MARK, 1e200);
    }
}

static void a_row_between_clusters_is_doubted(void **state) {
    (void)state;
    LabeledSet data = labeled_set_blobs(2000, 2, 2, 5, 2);
    Clustering result = fit(&data.points, (Options){.clusters = 2});
    enum { STEPS = 101 };
    double line[STEPS][2] = {0};
    for (size_t step = 0; step < STEPS; step++)
        line[step][0] = 0.05 * (double)step;
    Predicted fresh = predicted_for(&result, &data.points, &(Matrix){STEPS, 2, line[0]});
    size_t least = 0;
    for (size_t step = 0; step < STEPS; step++)
        least = fresh.confidence[step] < fresh.confidence[least] ? step : least;
    assert_near(line[least][0], 2.5, 0.8);
    assert_near(fresh.confidence[least], 0.35, 0.25);
    assert_near(fresh.confidence[0], 1, 0.3);
    predicted_free(&fresh);
    clustering_free(&result);
    labeled_set_free(&data);
}

static void one_distinct_point_can_be_predicted_from(void **state) {
    (void)state;
    for (Method method = METHOD_AUTO; method <= METHOD_ASC; method++) {
        Matrix rows = {2, 1, (double[]){4, 4}};
        Clustering result = fit(&rows, (Options){.method = method});
        Predicted fresh = predicted_for(&result, &rows, &(Matrix){2, 1, (double[]){4, 9}});
        assert_memory_equal(fresh.labels, ((int32_t[]){0, 0}), 2 * sizeof(int32_t));
        assert_near(fresh.confidence[1], 0.5, 0.5);
        predicted_free(&fresh);
        clustering_free(&result);
    }
}

static void wrong_columns_a_cut_model_and_cancelling_are_errors(void **state) {
    (void)state;
    Matrix rows = {4, 1, (double[]){0, 1, 10, 11}};
    Clustering result = fit(&rows, (Options){.method = METHOD_SPECTRALNET, .clusters = 2});
    Task task;
    task_init(&task, 1);
    Dataset data = dataset_of(&rows), wider = dataset_of(&(Matrix){2, 2, rows.values});
    Model model;
    Prediction prediction;
    assert_true(model_of(&result, &data, &model, &task));
    Predictor *predictor = predictor_create(&model, &task);
    assert_false(model_predict(predictor, &wider, 0, &prediction, &task));
    assert_string_equal(task.error.code, "wrong_columns");
    model.network_size--;
    assert_null(predictor_create(&model, &task));
    assert_string_equal(task.error.code, "unreadable_model");
    model.network_size++;
    task.canceled = true;
    assert_false(model_predict(predictor, &data, 0, &prediction, &task));
    assert_int_equal(task.error.kind, ERROR_CANCELED);
    predictor_free(predictor);
    model_free(&model);
    clustering_free(&result);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(held_out_rows_score_as_the_fitted_ones),
        cmocka_unit_test(every_method_knows_near_from_far),
        cmocka_unit_test(a_row_between_clusters_is_doubted),
        cmocka_unit_test(one_distinct_point_can_be_predicted_from),
        cmocka_unit_test(wrong_columns_a_cut_model_and_cancelling_are_errors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
