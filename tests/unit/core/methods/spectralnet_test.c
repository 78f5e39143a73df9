/* Single trainings. `make reproduce` checks the means over five seeds. */
#include <pthread.h>
#include <sched.h>

#include "tests/unit/support/fitting.h"
#include "tests/unit/support/neighbors.h"

static Options spectralnet(size_t clusters) {
    return (Options){.method = METHOD_SPECTRALNET, .clusters = clusters};
}

static void assert_orthonormal(const Matrix *embedding) {
    for (size_t a = 0; a < embedding->cols; a++) {
        for (size_t b = 0; b <= a; b++) {
            double product = 0;
            for (size_t row = 0; row < embedding->rows; row++)
                product += matrix_row(embedding, row)[a] * matrix_row(embedding, row)[b];
            assert_near(product / (double)embedding->rows, a == b, 1e-3);
        }
    }
}

/* Rounding differs between processors and sends training down another path, as another seed would.
 * So one of a few seeds has to reach the figure. */
static void assert_learns(LabeledSet data, double least_ari) {
    Options options = spectralnet(data.classes);
    double best = 0;
    for (; best < least_ari && options.seed < 5; options.seed++) {
        Clustering result = fit(&data.points, options);
        best = fmax(best, ari_against(&data, result.labels));
        assert_orthonormal(&result.embedding);
        clustering_free(&result);
    }
    assert_true(best >= least_ari);
    labeled_set_free(&data);
}

static void held_out_rows_score_as_the_fitted_ones(void **state) {
    (void)state;
    LabeledSet fitted, held_out;
    dataset_split(labeled_set_load("paper/aggregation"), &fitted, &held_out);
    Clustering result = fit(&fitted.points, spectralnet(fitted.classes));
    Predicted fresh = predicted_for(&result, &fitted.points, &held_out.points);
    assert_true(ari_against(&fitted, result.labels) >= 0.73);
    assert_near(ari_against(&held_out, fresh.labels), ari_against(&fitted, result.labels), 0.05);
    predicted_free(&fresh);
    clustering_free(&result);
    labeled_set_free(&fitted);
    labeled_set_free(&held_out);
}

static void learns_two_half_circles(void **state) {
    (void)state;
    LabeledSet data = labeled_set_blobs(1500, 2, 2, 0, 1);
    Random random = {2};
    for (size_t row = 0; row < data.points.rows; row++) {
        double angle = M_PI * random_uniform(&random), *point = matrix_row(&data.points, row);
        point[0] = 0.1 * point[0] + (row % 2 ? 0.5 - sin(angle) : sin(angle));
        point[1] = 0.1 * point[1] + (row % 2 ? -1 - cos(angle) : cos(angle));
    }
    assert_learns(data, 0.80);
}

static void learns_clusters_of_unequal_density(void **state) {
    (void)state;
    assert_learns(labeled_set_load("battery/sipu_compound"), 0.70);
}

static void the_seed_alone_decides_the_network(void **state) {
    (void)state;
    LabeledSet data = labeled_set_blobs(60, 3, 3, 15, 3);
    Options options = spectralnet(3);
    options.fixed_neighbors = 4;
    Clustering one = fit(&data.points, options), many = fit_on_threads(&data.points, options, 3);
    options.seed = 1;
    Clustering other = fit(&data.points, options);
    assert_near(ari_against(&data, one.labels), 1, 0);
    assert_memory_equal(one.model, many.model, one.model_size * sizeof *one.model);
    assert_memory_equal(one.labels, many.labels, one.rows * sizeof *one.labels);
    assert_memory_not_equal(one.model, other.model, one.model_size * sizeof *one.model);
    clustering_free(&one);
    clustering_free(&many);
    clustering_free(&other);
    labeled_set_free(&data);
}

static void an_unknown_count_comes_from_auto(void **state) {
    (void)state;
    for (size_t classes = 1; classes <= 4; classes += 3) {
        LabeledSet data = labeled_set_blobs(80, 4, classes, 15, 4);
        Clustering by_auto = fit(&data.points, (Options){0});
        Clustering result = fit(&data.points, spectralnet(0));
        assert_int_equal(result.clusters, by_auto.clusters);
        assert_int_equal(result.stats.edges, by_auto.stats.edges);
        clustering_free(&by_auto);
        clustering_free(&result);
        labeled_set_free(&data);
    }
}

static void awkward_data_gets_an_answer(void **state) {
    (void)state;
    for (size_t trial = 0; trial < 3 * (size_t)SHAPE_COUNT; trial++) {
        Matrix rows = shaped_points(trial % SHAPE_COUNT, 2 + trial, 2, trial);
        Clustering result = fit(&rows, spectralnet(trial % 3));
        for (size_t row = 0; row < rows.rows; row++)
            assert_in_range(result.labels[row], 0, result.clusters - 1);
        for (size_t i = 0; i < result.embedding.rows * result.embedding.cols; i++)
            assert_true(isfinite(result.embedding.values[i]));
        clustering_free(&result);
        matrix_free(&rows);
    }
    Clustering apart = fit(&(Matrix){3, 1, (double[]){0, 1, 3}}, spectralnet(3));
    assert_int_equal(apart.clusters, 3);
    clustering_free(&apart);
}

static void too_many_clusters_are_refused_at_once(void **state) {
    (void)state;
    Options options = spectralnet(300);
    Error error;
    assert_false(cluster_check(1000, 2, &options, &error));
    assert_string_equal(error.parameter, "clusters");
}

static void *cancel_in_training(void *argument) {
    Task *task = argument;
    while (task->stage < STAGE_TRAIN)
        sched_yield();
    task->canceled = true;
    return NULL;
}

static void training_can_be_canceled(void **state) {
    (void)state;
    LabeledSet data = labeled_set_blobs(2000, 2, 200, 10, 5);
    Options options = spectralnet(200);
    Task task;
    task_init(&task, 1);
    pthread_t thread;
    Clustering result;
    assert_int_equal(pthread_create(&thread, NULL, cancel_in_training, &task), 0);
    assert_false(cluster(&data.points, &options, &result, &task));
    pthread_join(thread, NULL);
    assert_int_equal(task.error.kind, ERROR_CANCELED);
    assert_int_equal(task.stage, STAGE_TRAIN);
    labeled_set_free(&data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(learns_two_half_circles),
        cmocka_unit_test(learns_clusters_of_unequal_density),
        cmocka_unit_test(held_out_rows_score_as_the_fitted_ones),
        cmocka_unit_test(the_seed_alone_decides_the_network),
        cmocka_unit_test(an_unknown_count_comes_from_auto),
        cmocka_unit_test(awkward_data_gets_an_answer),
        cmocka_unit_test(too_many_clusters_are_refused_at_once),
        cmocka_unit_test(training_can_be_canceled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
