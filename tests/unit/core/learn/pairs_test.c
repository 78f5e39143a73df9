#include "core/methods/row_pairs.h"

#include <stdlib.h>

#include "tests/unit/support/fitting.h"
#include "tests/unit/support/neighbors.h"

static Pairs pairs_for(const Clustering *clustering) {
    Task task;
    task_init(&task, 1);
    Pairs pairs;
    assert_true(pairs_of_clustering(clustering, &pairs, &task));
    return pairs;
}

static void positives_are_the_nearest_and_negatives_the_farthest_in_reach(void **state) {
    (void)state;
    LabeledSet data = labeled_set_blobs(300, 3, 3, 5, 1);
    for (size_t k_max = 12; k_max <= 140; k_max += 128) {
        Clustering result =
            fit(&data.points, (Options){.method = METHOD_PAPER, .clusters = 3, .k_max = k_max});
        Pairs pairs = pairs_for(&result);
        assert_int_equal(pairs.positive_count, result.stats.directed_edges);
        assert_int_equal(pairs.negative_count, pairs.positive_count);
        for (size_t row = 0, at = 0; row < 300; row++) {
            size_t k = result.k[result.node_of_row[row]], reach = 2 * k > k_max ? 2 * k : k_max;
            Neighbor *sorted = sorted_neighbors(&data.points, matrix_row(&data.points, row));
            for (size_t i = 0; i < k; i++, at++) {
                assert_int_equal(pairs.positive[at].anchor, row);
                assert_int_equal(pairs.negative[at].anchor, row);
                assert_int_equal(pairs.positive[at].other, sorted[1 + i].row);
                assert_int_equal(pairs.negative[at].other, sorted[1 + reach - k + i].row);
            }
            free(sorted);
        }
        Error error;
        assert_true(pairs_keep_mutual(&pairs, 300, &error));
        assert_int_equal(pairs.positive_count, 2 * result.stats.edges);
        pairs_free(&pairs);
        clustering_free(&result);
    }
    labeled_set_free(&data);
}

static void only_pairs_that_both_ends_list_are_kept_in_their_order(void **state) {
    (void)state;
    /* Point 1 lists nobody, and nobody lists point 4. */
    Pair listed[] = {{0, 3}, {0, 1}, {0, 2}, {2, 3}, {2, 0}, {3, 0}, {4, 0}};
    Pairs pairs = {.positive = listed, .positive_count = 7};
    Error error;
    assert_true(pairs_keep_mutual(&pairs, 5, &error));
    assert_int_equal(pairs.positive_count, 4);
    assert_memory_equal(listed, ((Pair[]){{0, 3}, {0, 2}, {2, 0}, {3, 0}}), 4 * sizeof(Pair));
}

static void drawn_negatives_cover_exactly_the_other_points(void **state) {
    (void)state;
    enum { ROWS = 9, FIXED = 3 };
    LabeledSet data = labeled_set_blobs(ROWS, 2, 1, 0, 2);
    int positive[ROWS][ROWS] = {0}, negative[ROWS][ROWS] = {0};
    Task task;
    task_init(&task, 1);
    for (uint64_t seed = 0; seed < 40; seed++) {
        Options options = {.fixed_neighbors = FIXED, .seed = seed};
        Pairs pairs;
        assert_true(pairs_find(&data.points, NULL, &options, &pairs, &task));
        assert_int_equal(pairs.positive_count, ROWS * FIXED);
        assert_int_equal(pairs.negative_count, ROWS * FIXED);
        for (size_t i = 0; i < pairs.positive_count; i++) {
            positive[pairs.positive[i].anchor][pairs.positive[i].other] = 1;
            negative[pairs.negative[i].anchor][pairs.negative[i].other] = 1;
        }
        pairs_free(&pairs);
    }
    for (size_t anchor = 0; anchor < ROWS; anchor++)
        for (size_t other = 0; other < ROWS; other++)
            assert_int_equal(positive[anchor][other] + negative[anchor][other], anchor != other);
    labeled_set_free(&data);
}

static void equal_rows_appear_as_the_first_of_them(void **state) {
    (void)state;
    Clustering result = fit(&(Matrix){4, 1, (double[]){5, 5, 1, 1}}, (Options){0});
    Pairs pairs = pairs_for(&result);
    assert_int_equal(pairs.positive_count, 2);
    assert_int_equal(pairs.negative_count, 0);
    assert_memory_equal(pairs.positive, ((Pair[]){{0, 2}, {2, 0}}), 2 * sizeof(Pair));
    pairs_free(&pairs);
    clustering_free(&result);

    result = fit(&(Matrix){2, 1, (double[]){5, 5}}, (Options){0});
    assert_int_equal(pairs_for(&result).positive_count, 0);
    clustering_free(&result);
}

static void asc_has_no_pairs(void **state) {
    (void)state;
    Task task;
    task_init(&task, 1);
    Pairs pairs;
    assert_false(pairs_of_clustering(&(Clustering){.used.method = METHOD_ASC}, &pairs, &task));
    assert_string_equal(task.error.code, "no_pairs");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(positives_are_the_nearest_and_negatives_the_farthest_in_reach),
        cmocka_unit_test(only_pairs_that_both_ends_list_are_kept_in_their_order),
        cmocka_unit_test(drawn_negatives_cover_exactly_the_other_points),
        cmocka_unit_test(equal_rows_appear_as_the_first_of_them),
        cmocka_unit_test(asc_has_no_pairs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
