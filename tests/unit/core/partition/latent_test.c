#include "core/partition/latent.h"

#include <math.h>

#include "tests/unit/support/test.h"

enum { ROWS = 400, COLS = 4 };

/* Two categories and a number follow the row's parity. The last category is a coin. */
static void classes_follow_what_columns_share_and_pass_over_gaps(void **state) {
    (void)state;
    Task task;
    task_init(&task, 1);
    LatentColumn columns[COLS] = {{2, 1}, {3, 1}, {0, 1}, {2, 1}};
    float cells[ROWS][COLS];
    int32_t start[ROWS], alone[ROWS] = {0};
    Random random = {1};
    for (size_t row = 0; row < ROWS; row++) {
        float odd = (float)(row % 2);
        cells[row][0] = row % 5 == 0 ? NAN : odd;
        cells[row][1] = 2 * odd;
        cells[row][2] = 2 * odd - 1.5F + (float)random_uniform(&random);
        cells[row][3] = (float)random_below(&random, 2);
        start[row] = (int32_t)(row % 3 == 0 ? (size_t)cells[row][3] : row % 2);
    }
    LatentTable table = {ROWS, COLS, columns, cells[0]};
    LatentModel one, two;
    assert_true(latent_create(&one, &table, 1, &task.error));
    assert_true(latent_create(&two, &table, 2, &task.error));
    latent_start(&one, &table, alone);
    latent_start(&two, &table, start);
    latent_improve(&one, &table, 50, &task);
    latent_improve(&two, &table, 50, &task);
    for (size_t row = 0; row < ROWS; row++) {
        float certainty;
        assert_int_equal(latent_classify(&two, &table, row, &certainty), row % 2);
        assert_true(certainty > 0.99);
    }
    assert_true(latent_evidence(&two, &table) > latent_evidence(&one, &table) + ROWS);
    latent_free(&one);
    latent_free(&two);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(classes_follow_what_columns_share_and_pass_over_gaps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
