#include "core/tree/answer.h"

#include "core/tree/grow.h"
#include "core/tree/limits.h"
#include "core/tree/proposers.h"
#include "tests/unit/support/sketches.h"

enum { CLIQUES = 6, NODES = CLIQUES * CLIQUE_NODES };
static const double PLACES[] = {0, 3, 20, 23, 50, 53}, LINKS[] = {1, 0.01, 1, 0.01, 1};

static void assert_runs_of(const int32_t *labels, size_t length) {
    for (size_t a = 0; a < NODES; a++)
        for (size_t b = 0; b < a; b++)
            assert_int_equal(labels[a] == labels[b], a / length == b / length);
}

static void every_proposer_finds_the_cliques_and_none_is_kept_twice(void **state) {
    (void)state;
    Cliques it;
    Overview overview;
    cliques_create(&it, CLIQUES, PLACES, LINKS);
    assert_true(overview_create(&it.data, NODES, &overview, &it.task));
    assert_true(overview_solve(&overview, CLIQUES + 1, &it.task));
    Proposals proposals;
    size_t found = 0;
    assert_true(proposals_create(&proposals, &overview, &it.task.error));
    assert_true(propose_spectral(&proposals, CLIQUES, &it.task));
    assert_runs_of(proposals.items[0].labels, CLIQUE_NODES);
    assert_true(propose_components(&proposals, &it.task));
    assert_true(propose_communities(&proposals, 1, false, &found, &it.task));
    assert_true(propose_merged(&proposals, NULL, MERGE_WARD, CLIQUES, &it.task));
    assert_true(propose_redrawn(&proposals, proposals.items, DRAWN_BY_MEANS, &it.task));
    assert_int_equal(proposals.count, 1);
    assert_int_equal(found, CLIQUES);
    assert_near(proposals.items[0].measures[0].leak, 1.0 / 91, 1e-6);
    proposals_free(&proposals);
    overview_free(&overview);
    cliques_free(&it);
}

static void the_answer_is_the_cliques_and_its_tree_has_their_pairs(void **state) {
    (void)state;
    Cliques it;
    Answer answer;
    ClusterTree tree = {0};
    cliques_create(&it, CLIQUES, PLACES, LINKS);
    assert_true(answer_find(&it.data, &(Options){.max_clusters = 100}, &answer, &it.task));
    assert_runs_of(answer.labels, CLIQUE_NODES);
    assert_int_equal(answer.structure.verdict, VERDICT_CLEAR);
    assert_true(answer.structure.stability > 0.9);

    Ranked own = {.labels = answer.labels, .clusters = CLIQUES, .score = answer.score};
    assert_true(data_entropy(&it.data, own.labels, CLIQUES, &own.entropy, &it.task.error));
    assert_true(tree_grow(&it.data, &answer.overview, &answer.ranking, own, &tree, &it.task));
    for (size_t clusters = 3; clusters <= CLIQUES; clusters += 3) {
        int32_t labels[NODES];
        for (size_t node = 0; node < NODES; node++)
            for (labels[node] = tree.leaf_of_node[node]; labels[node] > 2 * ((int)clusters - 1);)
                labels[node] = tree.parent[labels[node]];
        assert_runs_of(labels, NODES / clusters);
    }
    cluster_tree_free(&tree);
    answer_free(&answer);
    cliques_free(&it);
}

static void a_graph_in_the_pieces_asked_for_needs_no_spectrum(void **state) {
    (void)state;
    Cliques it;
    cliques_create(&it, CLIQUES, PLACES, (double[]){1e-3, 1e-5, 1e-3, 1e-5, 1e-3});
    for (it.data.pieces = CLIQUES - 1; it.data.pieces <= CLIQUES; it.data.pieces++) {
        Answer answer;
        Options options = {.clusters = CLIQUES, .max_clusters = 100};
        assert_true(answer_find(&it.data, &options, &answer, &it.task));
        assert_runs_of(answer.labels, CLIQUE_NODES);
        assert_int_equal(answer.overview.spectrum.count == 0, it.data.pieces == CLIQUES);
        assert_non_null(proposals_best(&answer.proposals, 3, 3, (Aim){0}));
        answer_free(&answer);
    }
    cliques_free(&it);
}

static void a_coarse_layer_bends_around_a_fine_one(void **state) {
    (void)state;
    Cliques it;
    int32_t fine[NODES], coarse[NODES];
    cliques_create(&it, CLIQUES, PLACES, LINKS);
    cliques_label(&it, (int32_t[]){0, 1, 2, 3, 4, 5}, fine);
    cliques_label(&it, (int32_t[]){0, 0, 1, 1, 2, 2}, coarse);
    coarse[19] = coarse[40] = 1;
    Layer inner = {fine, CLIQUES}, outer = {coarse, 3};
    assert_true(nest_around(&it.sketch, &inner, &outer, &it.task));
    assert_runs_of(coarse, NODES / 3);
    fine[20] = 1;
    assert_true(nest_within(&it.sketch, &outer, &inner, &it.task));
    assert_runs_of(fine, CLIQUE_NODES);
    cliques_free(&it);
}

static void limits_join_and_split_along_the_gaps(void **state) {
    (void)state;
    Cliques it;
    int32_t labels[NODES];
    bool changed = false;
    cliques_create(&it, CLIQUES, PLACES, LINKS);
    cliques_label(&it, (int32_t[]){0, 1, 2, 3, 4, 5}, labels);
    Layer layer = {labels, CLIQUES};
    Options large = {.min_size = 15, .max_clusters = 100},
            small = {.max_size = 10, .max_clusters = 100};
    assert_true(limits_enforce(&it.data, &it.data.points, &large, &layer, &changed, &it.task));
    assert_true(changed);
    assert_runs_of(labels, NODES / 3);
    assert_true(limits_enforce(&it.data, &it.data.points, &small, &layer, &changed, &it.task));
    assert_runs_of(labels, CLIQUE_NODES);
    small.clusters = 5;
    assert_false(limits_check(&it.data, &small, &it.task.error));
    cliques_free(&it);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_proposer_finds_the_cliques_and_none_is_kept_twice),
        cmocka_unit_test(the_answer_is_the_cliques_and_its_tree_has_their_pairs),
        cmocka_unit_test(a_graph_in_the_pieces_asked_for_needs_no_spectrum),
        cmocka_unit_test(a_coarse_layer_bends_around_a_fine_one),
        cmocka_unit_test(limits_join_and_split_along_the_gaps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
