#include "core/partition/kmeans.h"

#include "core/base/memory.h"
#include "tests/unit/support/test.h"

static KMeans run(const Matrix *points, KMeansPlan plan, int threads) {
    Task task;
    task_init(&task, threads);
    KMeans result;
    assert_true(kmeans(points, plan, &result, &task));
    return result;
}

/* Each row is with its nearest centre, and each centre is the weighted mean of its rows. */
static void assert_settled(const Matrix *points, const double *weights, const KMeans *result) {
    const Matrix *centers = &result->centers;
    Matrix pull;
    Error error;
    assert_true(matrix_create(&pull, centers->rows, centers->cols, &error));
    double inertia = 0;
    for (size_t row = 0; row < points->rows; row++) {
        const double *point = matrix_row(points, row);
        const double *own = matrix_row(centers, result->labels[row]);
        double squared = squared_distance(point, own, points->cols);
        for (size_t other = 0; other < centers->rows; other++)
            assert_true(squared <=
                        squared_distance(point, matrix_row(centers, other), points->cols) + 1e-12);
        for (size_t col = 0; col < points->cols; col++)
            matrix_row(&pull, result->labels[row])[col] += weights[row] * (point[col] - own[col]);
        inertia += weights[row] * squared;
    }
    for (size_t i = 0; i < pull.rows * pull.cols; i++)
        assert_near(pull.values[i], 0, 1e-8);
    assert_near(result->inertia, inertia, 1e-9 * inertia);
    matrix_free(&pull);
}

static void skipping_rows_still_ends_at_a_fixed_point(void **state) {
    (void)state;
    enum { ROWS = 600 };
    for (uint64_t seed = 0; seed < 30; seed++) {
        Random random = {seed};
        LabeledSet data = labeled_set_blobs(ROWS, 1 + random_below(&random, 9), 4, 3, seed);
        double weights[ROWS];
        for (size_t row = 0; row < ROWS; row++)
            weights[row] = 0.1 + 5 * random_uniform(&random);
        KMeansPlan plan = {.clusters = 1 + random_below(&random, 20),
                           .weights = weights,
                           .start = seed % 2 ? KMEANS_PIVOTED : KMEANS_PLUS_PLUS,
                           .seed = seed,
                           .max_rounds = 1000};
        KMeans result = run(&data.points, plan, 1);
        assert_int_equal(result.occupied, plan.clusters);
        assert_settled(&data.points, weights, &result);
        kmeans_free(&result);
        labeled_set_free(&data);
    }
}

static void assert_recovers(const LabeledSet *data, KMeansPlan plan) {
    KMeans result = run(&data->points, plan, 1);
    assert_int_equal(result.occupied, data->classes);
    for (size_t row = 0; row < data->points.rows; row++)
        assert_int_equal(result.labels[row], result.labels[row % data->classes]);
    kmeans_free(&result);
}

static void each_start_finds_clear_clusters(void **state) {
    (void)state;
    LabeledSet data = labeled_set_blobs(1200, 12, 12, 0, 1);
    for (size_t row = 0; row < 1200; row++)
        matrix_row(&data.points, row)[row % 12] += 60;
    assert_recovers(&data, (KMeansPlan){.clusters = 12, .start = KMEANS_PLUS_PLUS});
    assert_recovers(&data, (KMeansPlan){.clusters = 12, .start = KMEANS_PIVOTED});
    Matrix first_rows = {12, 12, data.points.values};
    assert_recovers(&data,
                    (KMeansPlan){.clusters = 12, .start = KMEANS_GIVEN, .centers = &first_rows});
    labeled_set_free(&data);
}

static void empty_clusters_are_refilled_while_rows_differ(void **state) {
    (void)state;
    Matrix points = {7, 1, (double[]){0.1, 0.1, 0.1, 5, 5, 9, 9}};
    Matrix far = {5, 1, (double[]){50, 60, 70, 80, 90}};
    for (KMeansStart start = KMEANS_PLUS_PLUS; start <= KMEANS_GIVEN; start++) {
        KMeans result =
            run(&points, (KMeansPlan){.clusters = 5, .start = start, .centers = &far}, 1);
        assert_int_equal(result.occupied, 3);
        assert_near(result.inertia, 0, 1e-20);
        kmeans_free(&result);
    }
}

static void threads_do_not_change_a_bit(void **state) {
    (void)state;
    enum { ROWS = 30000 };
    LabeledSet data = labeled_set_blobs(ROWS, 10, 5, 2, 3);
    KMeansPlan plan = {.clusters = 20, .max_rounds = 8};
    KMeans one = run(&data.points, plan, 1), many = run(&data.points, plan, 5);
    assert_memory_equal(one.centers.values, many.centers.values, sizeof(double) * 20 * 10);
    Task task;
    task_init(&task, 2);
    assert_true(kmeans_assign(&data.points, &one.centers, many.labels, &task));
    assert_memory_equal(one.labels, many.labels, ROWS * sizeof *one.labels);
    kmeans_free(&one);
    kmeans_free(&many);
    labeled_set_free(&data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(skipping_rows_still_ends_at_a_fixed_point),
        cmocka_unit_test(each_start_finds_clear_clusters),
        cmocka_unit_test(empty_clusters_are_refilled_while_rows_differ),
        cmocka_unit_test(threads_do_not_change_a_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
