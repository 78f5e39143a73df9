#include "core/space/duplicates.h"

#include "core/base/memory.h"
#include "tests/unit/support/test.h"

enum { ROWS = 60000 };

/* Rows are drawn from `kinds` values, so the expected numbering needs only a table of those. */
static void assert_finds_copies(size_t kinds, int threads) {
    Task task;
    task_init(&task, threads);
    Matrix rows;
    assert_true(matrix_create(&rows, ROWS, 2, &task.error));
    uint32_t *number = allocate(kinds, sizeof *number, &task.error);
    size_t *copies = allocate_zeroed(kinds, sizeof *copies, &task.error), distinct = 0, most = 0;
    Random random = {kinds};
    for (size_t row = 0; row < ROWS; row++) {
        size_t kind = random_below(&random, kinds);
        matrix_row(&rows, row)[0] = (double)(kind % 100);
        matrix_row(&rows, row)[1] = (double)(kind - kind % 100);
    }
    Duplicates found;
    assert_true(duplicates_find(&rows, &found, &task));
    for (size_t row = 0; row < ROWS; row++) {
        size_t kind = (size_t)(matrix_row(&rows, row)[0] + matrix_row(&rows, row)[1]);
        if (copies[kind]++ == 0) {
            assert_int_equal(found.first_row[distinct], row);
            number[kind] = distinct++;
        }
        most = size_max(most, copies[kind]);
        assert_int_equal(found.of_row[row], number[kind]);
    }
    assert_int_equal(found.distinct, distinct);
    assert_int_equal(found.most_copies, most);
    duplicates_free(&found);
    matrix_free(&rows);
    free(number);
    free(copies);
}

static void copies_are_numbered_by_their_first_row_on_any_threads(void **state) {
    (void)state;
    for (size_t kinds = 1; kinds <= 1000000; kinds *= 10) {
        assert_finds_copies(kinds, 1);
        assert_finds_copies(kinds, 5);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(copies_are_numbered_by_their_first_row_on_any_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
