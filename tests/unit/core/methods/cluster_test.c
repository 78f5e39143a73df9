/* What holds for every method. */
#include "core/methods/cluster.h"

#include <float.h>

#include "core/base/memory.h"
#include "tests/unit/support/test.h"

static void assert_finite(const double *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        assert_true(isfinite(values[i]));
}

/* Clusters are numbered from the largest down, ties by first row, and none is empty. */
static void assert_numbered_by_size(const Clustering *result) {
    size_t previous_first = 0;
    for (size_t label = 0; label < result->clusters; label++) {
        size_t size = 0, first = 0;
        for (size_t row = result->rows; row-- > 0;) {
            size += result->labels[row] == (int32_t)label;
            first = result->labels[row] == (int32_t)label ? row : first;
        }
        assert_true(size > 0 && size == result->sizes[label]);
        assert_true(label == 0 || size < result->sizes[label - 1] ||
                    (size == result->sizes[label - 1] && first > previous_first));
        previous_first = first;
    }
}

static void assert_well_formed(const Clustering *result) {
    assert_numbered_by_size(result);
    for (size_t row = 0; row < result->rows; row++) {
        assert_true(result->node_of_row[row] < result->graph.nodes);
        int32_t label = result->node_labels[result->node_of_row[row]];
        assert_in_range(label, 0, result->clusters - 1);
        assert_true(result->labels[row] == label ||
                    (result->labels[row] == LABEL_NOISE && result->used.noise == NOISE_MARK));
        assert_true(result->confidence[row] >= 0 && result->confidence[row] <= 1);
    }
    assert_int_equal(result->points.rows, result->graph.nodes);
    assert_finite(result->points.values, result->points.rows * result->points.cols);
    assert_finite(result->embedding.values, result->embedding.rows * result->embedding.cols);
    assert_finite(result->eigenvalues, result->eigenvalue_count);
    assert_true(isfinite(result->stats.edge_percent) && isfinite(result->stats.cut_weight));
}

/* The number of clusters in a well-formed answer, or 0 for a clear refusal of the data. */
static size_t clusters_found(const Matrix *rows, Options options) {
    Task task;
    task_init(&task, 1);
    Clustering result;
    if (!cluster(rows, &options, &result, &task)) {
        if (task.error.kind != ERROR_DATA)
            fail_msg("method %d: %s", options.method, task.error.detail);
        assert_null(result.labels);
        return 0;
    }
    assert_well_formed(&result);
    size_t clusters = result.clusters;
    assert_true(options.clusters == 0 || clusters == options.clusters || task.warnings.count > 0);
    clustering_free(&result);
    return clusters;
}

typedef enum {
    PLAIN,
    CONSTANT_COLUMN,
    FEW_VALUES,
    ISLANDS,
    VAST,
    TINY,
    MIXED,
    OUTLIER,
    ODDITIES
} Oddity;

static LabeledSet odd_data(size_t rows, size_t cols, Oddity oddity, uint64_t seed) {
    LabeledSet data =
        labeled_set_blobs(rows, cols, oddity == ISLANDS ? 6 : 2, oddity == ISLANDS ? 1e4 : 8, seed);
    for (size_t i = 0; i < rows * cols; i++) {
        double *value = &data.points.values[i];
        if (oddity == CONSTANT_COLUMN && i % cols == cols - 1)
            *value = 3;
        else if (oddity == FEW_VALUES)
            *value = round(*value / 4);
        else if (oddity == VAST || (oddity == MIXED && i % 3 == 0))
            *value *= 1e300;
        else if (oddity == TINY || oddity == MIXED)
            *value *= 1e-300;
        else if (oddity == OUTLIER && i < 2)
            *value = i ? DBL_MAX : -DBL_MAX;
    }
    return data;
}

/* CLUSTER_ROUNDS=100 runs this for longer. */
static void awkward_data_gets_an_answer_or_a_refusal(void **state) {
    (void)state;
    const char *text = getenv("CLUSTER_ROUNDS");
    const size_t sizes[] = {1, 2, 3, 7, 9, 40, 150},
                 cases = ODDITIES * sizeof sizes / sizeof *sizes;
    for (uint64_t seed = 0; seed < cases * (text ? strtoul(text, NULL, 10) : 2); seed++) {
        Random random = {seed};
        size_t rows = sizes[seed % cases / ODDITIES];
        LabeledSet data = odd_data(rows, 1 + random_below(&random, 3), seed % ODDITIES, seed);
        Options options = {.clusters = random_below(&random, 2) * random_below(&random, 9)};
        if (seed / cases % 2) {
            options.scale = random_below(&random, SCALE_ROBUST + 1);
            options.metric = random_below(&random, METRIC_COSINE + 1);
            options.noise = random_below(&random, NOISE_MARK + 1);
            options.baseline = random_below(&random, 12);
            options.k_max =
                random_below(&random, 2) * (options.baseline + random_below(&random, 3));
            options.max_clusters = random_below(&random, 5);
        }
        for (options.method = METHOD_AUTO; options.method <= METHOD_ASC; options.method++) {
            /* Training is slow, so the networks get a sample of the cases. */
            if (options.method == METHOD_SPECTRALNET && (seed % 11 != 0 || (!text && rows > 9)))
                continue;
            size_t clusters = clusters_found(&data.points, options);
            if (options.clusters <= 1 && options.method <= METHOD_PAPER)
                assert_true(clusters > 0);
        }
        labeled_set_free(&data);
    }
}

static void equal_rows_are_one_cluster_and_no_more(void **state) {
    (void)state;
    Matrix equal = {4, 1, (double[]){0.0, -0.0, 0.0, 0.0}}, two = {4, 1, (double[]){1, 2, 1, 2}};
    for (Method method = METHOD_AUTO; method <= METHOD_ASC; method++) {
        assert_int_equal(clusters_found(&equal, (Options){.method = method}), 1);
        assert_int_equal(clusters_found(&equal, (Options){.method = method, .clusters = 2}), 0);
        assert_int_equal(clusters_found(&two, (Options){.method = method, .clusters = 3}), 0);
    }
}

static void many_copies_of_few_rows_share_their_nodes(void **state) {
    (void)state;
    LabeledSet data = labeled_set_blobs(50000, 1, 1, 0, 1);
    for (size_t row = 0; row < 50000; row++)
        data.points.values[row] = (double)(row % 10 + row % 2 * 100);
    for (Method method = METHOD_AUTO; method <= METHOD_PAPER; method++) {
        Task task;
        task_init(&task, 2);
        Clustering result;
        assert_true(
            cluster(&data.points, &(Options){.method = method, .clusters = 2}, &result, &task));
        assert_int_equal(result.graph.nodes, 10);
        for (size_t row = 0; row < 50000; row++)
            assert_int_equal(result.labels[row], row % 2);
        clustering_free(&result);
    }
    labeled_set_free(&data);
}

static Clustering clustered(const Matrix *rows, Options options, int threads) {
    Task task;
    task_init(&task, threads);
    Clustering result;
    assert_true(cluster(rows, &options, &result, &task));
    return result;
}

static void labels_do_not_depend_on_the_threads(void **state) {
    (void)state;
    enum { ROWS = 12000 };
    LabeledSet data = labeled_set_blobs(ROWS, 2, 4, 4, 1);
    for (Method method = METHOD_AUTO; method <= METHOD_PAPER; method++) {
        Options options = {.method = method, .clusters = 4};
        Clustering one = clustered(&data.points, options, 1);
        for (int threads = 2; threads <= 5; threads += 3) {
            Clustering many = clustered(&data.points, options, threads);
            assert_memory_equal(one.labels, many.labels, ROWS * sizeof *one.labels);
            assert_memory_equal(one.confidence, many.confidence, ROWS * sizeof *one.confidence);
            clustering_free(&many);
        }
        clustering_free(&one);
    }
    labeled_set_free(&data);
}

static void a_cancelled_job_leaves_nothing(void **state) {
    (void)state;
    LabeledSet data = labeled_set_blobs(100, 2, 2, 8, 1);
    Task task;
    task_init(&task, 1);
    task.canceled = true;
    Clustering result;
    assert_false(cluster(&data.points, &(Options){0}, &result, &task));
    assert_int_equal(task.error.kind, ERROR_CANCELED);
    assert_null(result.space.transform.gain);
    labeled_set_free(&data);
}

static void impossible_shapes_are_refused_before_any_work(void **state) {
    (void)state;
    Error error;
    assert_false(cluster_check(0, 2, &(Options){0}, &error));
    assert_string_equal(error.code, "no_rows");
    assert_false(cluster_check(5, 0, &(Options){0}, &error));
    assert_string_equal(error.code, "no_columns");
    assert_false(cluster_check(5, 2, &(Options){.clusters = 6}, &error));
    assert_string_equal(error.parameter, "clusters");
    assert_false(cluster_check(5000, 2, &(Options){.max_clusters = 1001}, &error));
    assert_string_equal(error.parameter, "max_clusters");
    assert_true(cluster_check(5000, 2, &(Options){.clusters = 1000}, &error));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(awkward_data_gets_an_answer_or_a_refusal),
        cmocka_unit_test(equal_rows_are_one_cluster_and_no_more),
        cmocka_unit_test(many_copies_of_few_rows_share_their_nodes),
        cmocka_unit_test(labels_do_not_depend_on_the_threads),
        cmocka_unit_test(a_cancelled_job_leaves_nothing),
        cmocka_unit_test(impossible_shapes_are_refused_before_any_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
