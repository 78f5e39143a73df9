#include "core/base/select.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/random.h"
#include "tests/unit/support/test.h"

enum { COUNT_MAX = 300 };

static int by_value(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* With few levels there are many ties, and the outer two are infinite. */
static void draw(Random *random, size_t levels, double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        size_t level = random_below(random, levels);
        values[i] = level == 0 ? INFINITY : level == 1 ? -INFINITY : sin((double)level);
    }
}

static void sorting_and_selecting_agree_with_qsort(void **state) {
    (void)state;
    Random random = {1};
    for (size_t levels = 1; levels < 5000; levels *= 2)
        for (size_t count = 1; count <= COUNT_MAX; count += 7) {
            double expected[COUNT_MAX], sorted[COUNT_MAX], selected[COUNT_MAX];
            size_t bytes = count * sizeof(double), rank = random_below(&random, count);
            draw(&random, levels, expected, count);
            memcpy(sorted, expected, bytes);
            memcpy(selected, expected, bytes);
            qsort(expected, count, sizeof *expected, by_value);
            sort_values(sorted, count);
            assert_memory_equal(sorted, expected, bytes);
            assert_true(select_rank(selected, count, rank) == expected[rank]);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(sorting_and_selecting_agree_with_qsort)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
