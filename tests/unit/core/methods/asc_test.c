#include <string.h>

#include "tests/unit/support/fitting.h"
#include "tests/unit/support/neighbors.h"

enum { VARIANTS = 6, SEEDS = 10 };

static Options variant(size_t number, size_t clusters) {
    return (Options){.method = METHOD_ASC,
                     .clusters = clusters,
                     .quantizer = (Quantizer)(number / 3),
                     .similarity = (Similarity)(number % 3)};
}

static void assert_near_the_paper(const char *name, size_t prototypes, double papers_best) {
    LabeledSet data = labeled_set_load(name);
    double best = 0;
    for (size_t number = 0; number < VARIANTS; number++) {
        Options options = variant(number, data.classes);
        options.prototypes = prototypes;
        double mean = 0;
        for (options.seed = 0; options.seed < SEEDS; options.seed++) {
            Clustering result = fit(&data.points, options);
            mean += ari_against(&data, result.labels) / SEEDS;
            clustering_free(&result);
        }
        best = fmax(best, mean);
    }
    labeled_set_free(&data);
    if (best < papers_best - 0.1)
        fail_msg("%s: ARI %.3f against the paper's %.3f", name, best, papers_best);
}

static void the_best_variant_is_near_the_papers(void **state) {
    (void)state;
    assert_near_the_paper("paper/sparse303", 32, 0.748);
    assert_near_the_paper("paper/ring238", 32, 0.870);
    assert_near_the_paper("paper/aggregation", 64, 0.971);
    assert_near_the_paper("paper/sparse622", 32, 0.854);
}

static void every_variant_finds_blobs_alike_on_any_threads(void **state) {
    (void)state;
    LabeledSet data = labeled_set_blobs(3000, 2, 3, 20, 1);
    for (size_t number = 0; number < VARIANTS; number++) {
        Options options = variant(number, number % 2 ? 3 : 0);
        Clustering one = fit(&data.points, options),
                   many = fit_on_threads(&data.points, options, 3);
        assert_near(ari_against(&data, one.labels), 1, 0);
        assert_memory_equal(one.labels, many.labels, 3000 * sizeof *one.labels);
        assert_in_range(one.stats.nodes, 12, one.used.prototypes);
        assert_near(one.stats.edge_percent, (double)one.stats.edges / (30 * 2999 / 2.0), 1e-9);
        clustering_free(&one);
        clustering_free(&many);
    }
    labeled_set_free(&data);
}

static void awkward_data_gets_an_answer_or_a_reason(void **state) {
    (void)state;
    Random random = {5};
    for (size_t trial = 0; trial < 400; trial++) {
        Matrix rows = shaped_points(trial % SHAPE_COUNT, 2 + random_below(&random, 40), 2, trial);
        Options options = variant(trial % VARIANTS, random_below(&random, 5));
        Task task;
        task_init(&task, 1);
        Clustering result;
        if (cluster(&rows, &options, &result, &task)) {
            for (size_t row = 0; row < rows.rows; row++) {
                assert_in_range(result.labels[row], 0, result.clusters - 1);
                assert_near(result.confidence[row], 0.5, 0.5);
            }
        } else if (options.quantizer != QUANTIZER_SOM ||
                   strcmp(task.error.code, "too_few_prototypes") != 0) {
            assert_string_equal(task.error.code, "too_many_clusters");
        }
        clustering_free(&result);
        matrix_free(&rows);
    }
}

static void prototypes_are_checked(void **state) {
    (void)state;
    LabeledSet data = labeled_set_blobs(30, 2, 3, 20, 1);
    Options options = {.method = METHOD_ASC, .clusters = 3, .prototypes = 2};
    assert_string_equal(fit_refusal(&data.points, options).parameter, "prototypes");
    options.prototypes = 100000;
    assert_string_equal(fit_refusal(&data.points, options).parameter, "prototypes");
    options.prototypes = 100;
    Clustering result = fit(&data.points, options);
    assert_int_equal(result.used.prototypes, 30);
    clustering_free(&result);
    labeled_set_free(&data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_best_variant_is_near_the_papers),
        cmocka_unit_test(every_variant_finds_blobs_alike_on_any_threads),
        cmocka_unit_test(awkward_data_gets_an_answer_or_a_reason),
        cmocka_unit_test(prototypes_are_checked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
