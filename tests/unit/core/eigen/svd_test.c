#include "core/eigen/svd.h"

#include <lapacke.h>
#include <string.h>

#include "tests/unit/support/test.h"

enum { ROWS = 600, COLS = 90, BLOCKS = 6, CELLS = ROWS * COLS };

static size_t offsets[ROWS + 1];
static uint32_t columns[CELLS];
static float values[CELLS];
static double dense[CELLS];

/* Rows of a block share its columns, and `noise` is the share of other cells that are set. */
static SparseMatrix draw(double noise) {
    Random random = {3};
    size_t entries = 0;
    for (size_t row = 0; row < ROWS; row++) {
        for (size_t col = 0; col < COLS; col++) {
            double value = col % BLOCKS == row % BLOCKS ? 1 + (double)(row % BLOCKS)
                                                        : random_uniform(&random) < noise;
            dense[row * COLS + col] = values[entries] = (float)value;
            columns[entries] = (uint32_t)col;
            entries += value != 0;
        }
        offsets[row + 1] = entries;
    }
    return (SparseMatrix){ROWS, COLS, offsets, columns, values};
}

static SparseAxes axes_of(const SparseMatrix *matrix, size_t count, int threads) {
    Task task;
    task_init(&task, threads);
    SparseAxes axes;
    assert_true(sparse_main_axes(matrix, count, 1, &axes, &task));
    return axes;
}

static void the_axes_are_those_of_lapack_on_any_threads(void **state) {
    (void)state;
    SparseMatrix matrix = draw(0.1);
    SparseAxes axes = axes_of(&matrix, BLOCKS, 1), again = axes_of(&matrix, BLOCKS, 3);
    assert_memory_equal(axes.values, again.values, sizeof(float) * COLS * BLOCKS);
    static double strengths[COLS], right[COLS][COLS], unused[COLS];
    assert_int_equal(LAPACKE_dgesvd(LAPACK_ROW_MAJOR, 'N', 'A', ROWS, COLS, dense, COLS, strengths,
                                    NULL, ROWS, *right, COLS, unused),
                     0);
    for (size_t axis = 0; axis < BLOCKS; axis++) {
        double cosine = 0;
        for (size_t col = 0; col < COLS; col++)
            cosine += right[axis][col] * axes.values[col * BLOCKS + axis];
        assert_near(fabs(cosine), 1, 1e-4);
        assert_near(axes.strengths[axis] / strengths[axis], 1, 1e-4);
    }
    sparse_axes_free(&axes);
    sparse_axes_free(&again);
}

static void axes_past_the_rank_are_zeros_and_the_others_keep_lengths(void **state) {
    (void)state;
    enum { COUNT = COLS + 5 };
    SparseMatrix matrix = draw(0);
    SparseAxes axes = axes_of(&matrix, COUNT, 1);
    static float points[ROWS][COUNT];
    Task task;
    task_init(&task, 1);
    assert_true(sparse_project(&matrix, &axes, *points, &task));
    for (size_t row = 0; row < ROWS; row++) {
        double squares = 0;
        for (size_t axis = 0; axis < COUNT; axis++) {
            assert_true(axis < BLOCKS || points[row][axis] == 0);
            squares += points[row][axis] * points[row][axis];
        }
        assert_near(sqrt(squares * BLOCKS / COLS), 1 + (double)(row % BLOCKS), 1e-4);
    }
    sparse_axes_free(&axes);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_axes_are_those_of_lapack_on_any_threads),
        cmocka_unit_test(axes_past_the_rank_are_zeros_and_the_others_keep_lengths),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
