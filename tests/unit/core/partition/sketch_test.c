#include <math.h>

#include "core/partition/cohesion.h"
#include "core/partition/labels.h"
#include "core/partition/merge.h"
#include "tests/unit/support/sketches.h"

enum { CLIQUES = 4, NODES = CLIQUES * CLIQUE_NODES };
static const double PLACES[] = {0, 3, 20, 24}, LINKS[] = {1, 0.125, 0.5};

static void a_contracted_sketch_keeps_the_sums(void **state) {
    (void)state;
    Cliques it;
    int32_t labels[NODES];
    Sketch pairs;
    cliques_create(&it, CLIQUES, PLACES, LINKS);
    cliques_label(&it, (int32_t[]){0, 0, 1, 1}, labels);
    assert_true(sketch_contract(&it.sketch, labels, 2, &pairs, &it.task));
    assert_near(pairs.volumes[0], 2 * 90 + 2 * 1 + 0.125, 1e-9);
    assert_near(pairs.graph.weights[0], 0.125, 1e-9);
    assert_near(pairs.digests[1].rows, 20, 0);
    assert_near(pairs.centers.values[0], 1.95, 1e-12);
    assert_near(pairs.digests[0].scatter, 20 * (1.5 * 1.5 + 0.0825), 1e-9);
    sketch_free(&pairs);
    cliques_free(&it);
}

static Inside inside_of(Cliques *it, const int32_t *of_clique) {
    int32_t labels[NODES];
    uint32_t members[NODES];
    size_t count = 0;
    cliques_label(it, of_clique, labels);
    for (uint32_t node = 0; node < NODES; node++)
        if (labels[node] == 0)
            members[count++] = node;
    Cohesion *work = cohesion_create(&it->sketch, &it->task.error);
    assert_non_null(work);
    Inside inside = cohesion_measure(work, labels, members, count);
    cohesion_free(work);
    return inside;
}

static void two_cliques_hold_together_less_than_one(void **state) {
    (void)state;
    Cliques it;
    cliques_create(&it, CLIQUES, PLACES, LINKS);
    Inside one = inside_of(&it, (int32_t[]){0, 1, 1, 1});
    Inside two = inside_of(&it, (int32_t[]){0, 0, 1, 1});
    Inside apart = inside_of(&it, (int32_t[]){0, 1, 0, 1});
    assert_near(one.cohesion, 0.5, 1e-9);
    assert_true(two.cohesion < 0.07);
    assert_near(two.bottleneck, 1.0 / 91 + 0.1 / 10, 1e-6);
    assert_near(two.gap, 1.5 / sqrt(0.0825), 1e-6);
    assert_near(apart.cohesion, 0.5 / 4, 0.01);
    assert_near(apart.gap, 10 / sqrt(0.0825), 1e-6);
    cliques_free(&it);
}

static void merges_undo_the_cliques_and_then_their_pairs(void **state) {
    (void)state;
    Cliques it;
    cliques_create(&it, CLIQUES, PLACES, LINKS);
    for (MergeRule rule = MERGE_WARD; rule <= MERGE_SMALLEST; rule++) {
        Merger merger;
        int32_t cliques[NODES], labels[CLIQUES];
        Sketch groups;
        cliques_label(&it, (int32_t[]){0, 1, 2, 3}, cliques);
        assert_true(sketch_contract(&it.sketch, cliques, CLIQUES, &groups, &it.task));
        assert_true(merger_create(&merger, &groups, rule, &it.task.error));
        assert_true(merger_run(&merger, 1, &it.task));
        merger_labels(&merger, 2, labels);
        assert_memory_equal(labels, ((int32_t[]){0, 0, 1, 1}), sizeof labels);
        merger_free(&merger);
        sketch_free(&groups);
    }
    cliques_free(&it);
}

static void weighted_agreement_is_that_of_the_repeated_rows(void **state) {
    (void)state;
    Error error;
    double weighted, repeated;
    assert_true(labels_agreement((int32_t[]){0, 0, 1}, 2, (int32_t[]){0, 1, 1}, 2,
                                 (double[]){3, 1, 2}, 3, &weighted, &error));
    assert_true(labels_agreement((int32_t[]){0, 0, 0, 0, 1, 1}, 2, (int32_t[]){0, 0, 0, 1, 1, 1}, 2,
                                 (double[]){1, 1, 1, 1, 1, 1}, 6, &repeated, &error));
    assert_near(weighted, repeated, 1e-12);
    assert_true(weighted > 0.2 && weighted < 0.6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_contracted_sketch_keeps_the_sums),
        cmocka_unit_test(two_cliques_hold_together_less_than_one),
        cmocka_unit_test(merges_undo_the_cliques_and_then_their_pairs),
        cmocka_unit_test(weighted_agreement_is_that_of_the_repeated_rows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
