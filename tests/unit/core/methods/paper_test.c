/* The figures are those of Alshammari, Stavrakakis and Takatsuka (2021), and of an independent
 * NumPy model of the method. */
#include <string.h>

#include "core/methods/cluster.h"
#include "core/partition/scores.h"
#include "tests/unit/support/test.h"

typedef struct {
    Clustering clustering;
    double ari;
} Outcome;

static Outcome run(const char *name, bool clusters_given, size_t baseline) {
    LabeledSet data = labeled_set_load(name);
    Options options = {.method = METHOD_PAPER,
                       .clusters = clusters_given ? data.classes : 0,
                       .baseline = baseline};
    Task task;
    task_init(&task, 2);
    Outcome outcome;
    Scores scores;
    assert_true(cluster(&data.points, &options, &outcome.clustering, &task));
    assert_true(
        scores_compute(data.truth, outcome.clustering.labels, data.points.rows, &scores, &task));
    outcome.ari = scores.ari;
    labeled_set_free(&data);
    return outcome;
}

static void the_graphs_are_the_papers(void **state) {
    (void)state;
    /* Tied distances may move a few edges of the last two, so only their share is fixed. */
    const struct {
        const char *name;
        double edge_percent;
        size_t edges, components, isolated;
    } sets[] = {{"paper/sparse303", 3.51, 1606, 4, 1}, {"paper/ring238", 4.41, 1244, 3, 0},
                {"paper/sparse622", 1.69, 3261, 7, 2}, {"paper/wine", 5.75, 906, 1, 0},
                {"paper/aggregation", 1.42, 0, 5, 0},  {"paper/iris", 6.76, 0, 3, 1}};
    for (size_t i = 0; i < sizeof sets / sizeof *sets; i++) {
        Outcome outcome = run(sets[i].name, true, 0);
        const GraphStats *stats = &outcome.clustering.stats;
        assert_near(stats->edge_percent, sets[i].edge_percent, 0.02);
        assert_true(sets[i].edges == 0 || stats->edges == sets[i].edges);
        assert_int_equal(stats->components, sets[i].components);
        assert_int_equal(stats->isolated, sets[i].isolated);
        clustering_free(&outcome.clustering);
    }
}

static void assert_spectrum(const char *name, const double *expected, size_t count) {
    Outcome outcome = run(name, true, 0);
    assert_true(outcome.clustering.eigenvalue_count >= count);
    for (size_t i = 0; i < count; i++)
        assert_near(outcome.clustering.eigenvalues[i], expected[i], expected[i] > 0 ? 2e-5 : 0);
    clustering_free(&outcome.clustering);
}

static void the_eigenvalues_are_the_models(void **state) {
    (void)state;
    assert_spectrum("paper/wine",
                    (double[]){0, .00093, .00317, .00696, .01299, .01889, .02096, .03351}, 8);
    assert_spectrum("paper/aggregation", (double[]){0, 0, 0, 0, 0, .00244, .00584, .01713, .01933},
                    9);
}

static void given_the_clusters_it_reaches_the_papers_ari(void **state) {
    (void)state;
    const struct {
        const char *name;
        size_t baseline;
        double ari;
    } sets[] = {{"paper/sparse303", 7, .990}, {"paper/ring238", 7, .976},
                {"paper/sparse622", 7, .931}, {"paper/aggregation", 7, .978},
                {"paper/iris", 7, .740},      {"paper/wine", 7, .331},
                {"paper/imageseg", 7, .498},  {"paper/pendigits", 50, .712}};
    for (size_t i = 0; i < sizeof sets / sizeof *sets; i++) {
        Outcome outcome = run(sets[i].name, true, sets[i].baseline);
        /* The paper prints three decimals. */
        if (outcome.ari < sets[i].ari - 0.0005)
            fail_msg("%s scores %.4f, under %.3f", sets[i].name, outcome.ari, sets[i].ari);
        clustering_free(&outcome.clustering);
    }
}

static void equation_7_finds_the_number_of_clusters(void **state) {
    (void)state;
    const struct {
        const char *name;
        size_t clusters;
    } sets[] = {{"paper/sparse303", 3},   {"paper/ring238", 3}, {"paper/sparse622", 5},
                {"paper/aggregation", 5}, {"paper/iris", 3},    {"paper/wine", 3}};
    for (size_t i = 0; i < sizeof sets / sizeof *sets; i++) {
        Outcome outcome = run(sets[i].name, false, 0);
        assert_int_equal(outcome.clustering.clusters, sets[i].clusters);
        clustering_free(&outcome.clustering);
    }
}

static void an_isolated_point_joins_its_nearest_connected_one(void **state) {
    (void)state;
    Matrix rows = {7, 1, (double[]){0, 1, 100, 101, 10, 80, 30}};
    Options options = {.method = METHOD_PAPER, .clusters = 2, .baseline = 1, .k_max = 1};
    Task task;
    task_init(&task, 1);
    Clustering result;
    assert_true(cluster(&rows, &options, &result, &task));
    assert_int_equal(result.stats.isolated, 3);
    assert_memory_equal(result.labels, ((int32_t[]){0, 0, 1, 1, 0, 1, 0}), 7 * sizeof(int32_t));
    clustering_free(&result);
    options.noise = NOISE_MARK;
    assert_true(cluster(&rows, &options, &result, &task));
    assert_memory_equal(result.labels, ((int32_t[]){0, 0, 1, 1, -1, -1, -1}), 7 * sizeof(int32_t));
    assert_memory_equal(result.sizes, ((size_t[]){2, 2}), 2 * sizeof(size_t));
    clustering_free(&result);
}

static bool warns_of_fragments(const Matrix *rows, size_t clusters, size_t baseline) {
    Options options = {.method = METHOD_PAPER, .clusters = clusters, .baseline = baseline};
    Task task;
    task_init(&task, 1);
    Clustering result;
    assert_true(cluster(rows, &options, &result, &task));
    clustering_free(&result);
    return task.warnings.count == 1 && !strcmp(task.warnings.items[0].code, "fragment_clusters");
}

static void a_fragment_that_takes_a_cluster_draws_a_warning(void **state) {
    (void)state;
    /* Two blobs that touch, and two stray rows that list each other. */
    LabeledSet data = labeled_set_blobs(400, 2, 2, 4, 1);
    assert_false(warns_of_fragments(&data.points, 2, 15));
    memcpy(data.points.values, (double[]){0, 50, 1, 50}, 4 * sizeof(double));
    assert_true(warns_of_fragments(&data.points, 2, 15));
    assert_false(warns_of_fragments(&data.points, 1, 15));
    /* With every row listing every other, the two are still a small cluster, but not cut off. */
    assert_false(warns_of_fragments(&data.points, 2, 399));
    labeled_set_free(&data);

    LabeledSet apart = labeled_set_blobs(400, 2, 4, 50, 1);
    assert_false(warns_of_fragments(&apart.points, 4, 15));
    labeled_set_free(&apart);
}

static void it_honours_the_scale_and_the_metric(void **state) {
    (void)state;
    LabeledSet wide = labeled_set_blobs(300, 2, 2, 30, 1),
               rays = labeled_set_blobs(300, 2, 2, 30, 2);
    Random random = {0};
    for (size_t row = 0; row < 300; row++) {
        matrix_row(&wide.points, row)[1] *= 1e4;
        double *ray = matrix_row(&rays.points, row), length = pow(1e6, random_uniform(&random));
        ray[0] *= length;
        ray[1] = (ray[1] + 100) * length;
    }
    const LabeledSet *sets[] = {&wide, &rays};
    Options cures[] = {{.scale = SCALE_STANDARD}, {.metric = METRIC_COSINE}};
    for (size_t round = 0; round < 4; round++) {
        Options options = round % 2 ? cures[round / 2] : (Options){0};
        options.method = METHOD_PAPER;
        options.clusters = 2;
        options.baseline = 30;
        Task task;
        task_init(&task, 1);
        Clustering result;
        Scores scores;
        assert_true(cluster(&sets[round / 2]->points, &options, &result, &task));
        assert_true(scores_compute(wide.truth, result.labels, 300, &scores, &task));
        assert_near(scores.ari, round % 2, 0.1);
        clustering_free(&result);
    }
    labeled_set_free(&wide);
    labeled_set_free(&rays);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_graphs_are_the_papers),
        cmocka_unit_test(the_eigenvalues_are_the_models),
        cmocka_unit_test(given_the_clusters_it_reaches_the_papers_ari),
        cmocka_unit_test(equation_7_finds_the_number_of_clusters),
        cmocka_unit_test(an_isolated_point_joins_its_nearest_connected_one),
        cmocka_unit_test(a_fragment_that_takes_a_cluster_draws_a_warning),
        cmocka_unit_test(it_honours_the_scale_and_the_metric),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
