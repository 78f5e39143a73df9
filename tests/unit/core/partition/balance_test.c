#include "core/partition/balance.h"

#include "tests/unit/support/test.h"

enum { ROWS_MAX = 200, CLUSTERS_MAX = 8 };

static void the_tightest_limits_are_met_from_any_start(void **state) {
    (void)state;
    Task task;
    task_init(&task, 1);
    for (uint64_t seed = 1; seed <= 40; seed++) {
        Random random = {seed};
        size_t clusters = 2 + random_below(&random, CLUSTERS_MAX - 1);
        size_t rows = 20 + random_below(&random, ROWS_MAX - 20), sizes[CLUSTERS_MAX] = {0};
        size_t least = rows / clusters, most = (rows + clusters - 1) / clusters;
        LabeledSet data = labeled_set_blobs(rows, 1 + seed % 3, 3, 8, seed);
        int32_t labels[ROWS_MAX];
        for (size_t row = 0; row < rows; row++)
            labels[row] = row < clusters ? (int32_t)row : 0;
        bool met = false;
        Drawing drawing = {&data.points, NULL, clusters, labels};
        assert_true(
            balance_sizes(&drawing, (SizeLimits){(double)least, (double)most}, &met, &task));
        assert_true(met);
        for (size_t row = 0; row < rows; row++)
            sizes[labels[row]]++;
        for (size_t cluster = 0; cluster < clusters; cluster++)
            assert_in_range(sizes[cluster], least, most);
        labeled_set_free(&data);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tightest_limits_are_met_from_any_start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
