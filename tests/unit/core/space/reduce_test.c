#include "core/space/reduce.h"

#include <stdlib.h>
#include <string.h>

#include "core/space/reduce_locate.h"
#include "tests/unit/support/neighbors.h"

enum { ROWS = 40000, SIZE = 4000, CLASSES = 4, SMALL = 60 };

static Reduction reduce(const Dataset *data, size_t size, int threads) {
    Task task;
    task_init(&task, threads);
    Reduction reduction;
    assert_true(reduce_rows(NULL, data, size, &reduction, &task));
    assert_true(reduction.points.rows <= size + size / 8);
    double *masses = calloc(reduction.points.rows, sizeof *masses);
    for (size_t row = 0; row < data->rows; row++)
        masses[reduction.node_of_row[row]] += data->weights ? data->weights[row] : 1;
    for (size_t node = 0; node < reduction.points.rows; node++) {
        assert_true(masses[node] > 0);
        assert_near(reduction.masses[node], masses[node], 1e-9 * masses[node]);
        for (size_t col = 0; col < data->cols; col++)
            assert_near(matrix_row(&reduction.points, node)[col],
                        dataset_cell(data, reduction.row_of_node[node], col), 0);
    }
    free(masses);
    return reduction;
}

/* Its first rows are moved away along the last column, as a class of their own. */
static LabeledSet blobs_and_small_group(size_t cols, uint64_t seed) {
    LabeledSet set = labeled_set_blobs(ROWS, cols, CLASSES, 20, seed);
    Random random = {seed};
    for (size_t row = 0; row < SMALL; row++) {
        matrix_row(&set.points, row)[0] = random_normal(&random);
        matrix_row(&set.points, row)[cols - 1] += 20;
        set.truth[row] = CLASSES + 1;
    }
    return set;
}

static size_t nodes_among_first(const Reduction *reduction, size_t rows) {
    size_t count = 0;
    for (size_t node = 0; node < reduction->points.rows; node++)
        count += reduction->row_of_node[node] < rows;
    return count;
}

static void a_small_group_gets_nodes_and_no_row_strays_to_another_class(void **state) {
    (void)state;
    const size_t widths[] = {2, 3, 10, 50};
    for (size_t i = 0; i < 4; i++) {
        LabeledSet set = blobs_and_small_group(widths[i], i);
        Dataset data = dataset_of(&set.points);
        Reduction reduction = reduce(&data, SIZE, 2);
        assert_in_range(nodes_among_first(&reduction, SMALL), 25, SMALL);
        assert_in_range(reduction.points.rows, SIZE, SIZE + SMALL + 30);
        for (size_t row = 0; row < ROWS; row++)
            assert_int_equal(set.truth[reduction.row_of_node[reduction.node_of_row[row]]],
                             set.truth[row]);
        reduction_free(&reduction);
        labeled_set_free(&set);
    }
}

static void a_far_outlier_is_a_node_of_its_own(void **state) {
    (void)state;
    LabeledSet set = labeled_set_blobs(ROWS, 5, CLASSES, 20, 1);
    matrix_row(&set.points, 7)[3] = 1e12;
    Dataset data = dataset_of(&set.points);
    Reduction reduction = reduce(&data, SIZE, 1);
    assert_near(reduction.masses[reduction.node_of_row[7]], 1, 0);
    reduction_free(&reduction);
    labeled_set_free(&set);
}

static void order_threads_and_precision_change_nothing(void **state) {
    (void)state;
    enum { COLS = 7 };
    LabeledSet set = blobs_and_small_group(COLS, 5);
    Dataset data = dataset_of(&set.points), reversed = {ROWS, COLS, .values = NULL};
    reversed.singles = malloc(sizeof(float) * ROWS * COLS);
    reversed.weights = malloc(sizeof(double) * ROWS);
    data.weights = malloc(sizeof(double) * ROWS);
    Random random = {1};
    for (size_t row = 0, other = ROWS - 1; row < ROWS; row++, other--) {
        data.weights[row] = reversed.weights[other] = 0.1 + random_uniform(&random);
        for (size_t col = 0; col < COLS; col++)
            data.values[row * COLS + col] = reversed.singles[other * COLS + col] =
                (float)data.values[row * COLS + col];
    }
    Reduction a = reduce(&data, SIZE, 1), b = reduce(&reversed, SIZE, 3);
    assert_int_equal(a.points.rows, b.points.rows);
    assert_memory_equal(a.points.values, b.points.values, a.points.rows * COLS * sizeof(double));
    assert_memory_equal(a.masses, b.masses, a.points.rows * sizeof(double));
    for (size_t row = 0; row < ROWS; row++)
        assert_int_equal(a.node_of_row[row], b.node_of_row[ROWS - 1 - row]);
    reduction_free(&a);
    reduction_free(&b);
    dataset_free(&data);
    dataset_free(&reversed);
    labeled_set_free(&set);
}

static void few_distinct_rows_are_all_kept(void **state) {
    (void)state;
    Matrix points;
    assert_true(matrix_create(&points, ROWS, 2, &(Error){0}));
    for (size_t row = 1; row < ROWS; row++) {
        matrix_row(&points, row)[0] = (double)(1 + row % 30);
        matrix_row(&points, row)[1] = row % 2 ? -0.0 : (double)(row % 7);
    }
    Dataset data = dataset_of(&points);
    Reduction reduction = reduce(&data, SIZE, 2);
    assert_int_equal(reduction.points.rows, 1 + 15 + 15 * 7);
    for (size_t row = 0; row < ROWS; row++)
        assert_true(points_equal(matrix_row(&points, row),
                                 matrix_row(&reduction.points, reduction.node_of_row[row]), 2));
    reduction_free(&reduction);
    matrix_free(&points);
}

static void awkward_points_and_tiny_sizes_are_reduced(void **state) {
    (void)state;
    const size_t sizes[] = {1, 2, 9, 400, 5000};
    for (Shape shape = 0; shape < SHAPE_COUNT; shape++)
        for (size_t i = 0; i < 5; i++) {
            Matrix points = shaped_points(shape, 3000, 1 + 3 * i, 1);
            Dataset data = dataset_of(&points);
            Reduction reduction = reduce(&data, sizes[i], 2);
            reduction_free(&reduction);
            matrix_free(&points);
        }
}

/* The parts are of unequal sizes, and the first holds the small group. */
static void merged_summaries_keep_the_weight_of_every_class(void **state) {
    (void)state;
    enum { COLS = 10 };
    const size_t starts[] = {0, 30000, 36000, ROWS};
    LabeledSet set = blobs_and_small_group(COLS, 9);
    Dataset merged = {0, COLS, .values = malloc(sizeof(double) * 4 * SIZE * COLS)};
    merged.weights = malloc(sizeof(double) * 4 * SIZE);
    int32_t truth[4 * SIZE];
    for (size_t i = 0; i < 3; i++) {
        Dataset part = {starts[i + 1] - starts[i], COLS,
                        .values = matrix_row(&set.points, starts[i])};
        Reduction summary = reduce(&part, SIZE, 1);
        for (size_t node = 0; node < summary.points.rows; node++, merged.rows++) {
            memcpy(merged.values + merged.rows * COLS, matrix_row(&summary.points, node),
                   COLS * sizeof(double));
            merged.weights[merged.rows] = summary.masses[node];
            truth[merged.rows] = set.truth[starts[i] + summary.row_of_node[node]];
        }
        reduction_free(&summary);
    }
    Reduction whole = reduce(&merged, SIZE, 1);
    double missing[CLASSES + 2] = {0};
    for (size_t row = 0; row < ROWS; row++)
        missing[set.truth[row]]++;
    for (size_t node = 0; node < whole.points.rows; node++)
        missing[truth[whole.row_of_node[node]]] -= whole.masses[node];
    for (size_t label = 0; label < CLASSES + 2; label++)
        assert_near(missing[label], 0, 0);
    reduction_free(&whole);
    dataset_free(&merged);
    labeled_set_free(&set);
}

/* The share of the rows that get a wrong class from nodes with the true ones. */
static double error_through(const LabeledSet *set, bool with_labels) {
    Task task;
    task_init(&task, 2);
    Dataset data = dataset_of(&set->points);
    Reduction reduction = reduce(&data, SIZE, 2);
    int32_t labels[2 * SIZE];
    for (size_t node = 0; node < reduction.points.rows; node++)
        labels[node] = set->truth[reduction.row_of_node[node]] - 1;
    Locator *locator = locator_create(&reduction.points, with_labels ? labels : NULL, set->classes,
                                      reduction.masses, &task);
    assert_non_null(locator);
    assert_true(locator_find(locator, NULL, &data, reduction.node_of_row, NULL, &task));
    for (size_t node = 0; node < reduction.points.rows; node++)
        assert_int_equal(reduction.node_of_row[reduction.row_of_node[node]], node);
    size_t wrong = 0;
    for (size_t row = 0; row < data.rows; row++)
        wrong += labels[reduction.node_of_row[row]] != set->truth[row] - 1;
    locator_free(locator);
    reduction_free(&reduction);
    return (double)wrong / (double)data.rows;
}

/* Two Gaussians 4 deviations apart cannot be parted with fewer errors than 2.3%. */
static void touching_gaussians_get_nearly_the_best_border(void **state) {
    (void)state;
    LabeledSet set = labeled_set_blobs(ROWS, 30, 2, 4, 3);
    assert_true(error_through(&set, false) > 0.04);
    assert_true(error_through(&set, true) < 0.028);
    labeled_set_free(&set);
}

static void a_wavy_border_is_left_to_the_nodes(void **state) {
    (void)state;
    LabeledSet set = labeled_set_blobs(ROWS, 2, 2, 0, 3);
    for (size_t row = 0; row < ROWS; row++) {
        const double *point = matrix_row(&set.points, row);
        set.truth[row] = 1 + (point[1] > sin(4 * point[0]));
    }
    assert_true(error_through(&set, true) < 0.04);
    labeled_set_free(&set);
}

static void a_canceled_reduction_is_empty(void **state) {
    (void)state;
    LabeledSet set = labeled_set_blobs(1000, 2, 2, 4, 3);
    Dataset data = dataset_of(&set.points);
    Task task;
    task_init(&task, 2);
    task.canceled = true;
    Reduction reduction;
    assert_false(reduce_rows(NULL, &data, 100, &reduction, &task));
    assert_int_equal(task.error.kind, ERROR_CANCELED);
    assert_null(reduction.node_of_row);
    labeled_set_free(&set);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_small_group_gets_nodes_and_no_row_strays_to_another_class),
        cmocka_unit_test(a_far_outlier_is_a_node_of_its_own),
        cmocka_unit_test(order_threads_and_precision_change_nothing),
        cmocka_unit_test(few_distinct_rows_are_all_kept),
        cmocka_unit_test(awkward_points_and_tiny_sizes_are_reduced),
        cmocka_unit_test(merged_summaries_keep_the_weight_of_every_class),
        cmocka_unit_test(touching_gaussians_get_nearly_the_best_border),
        cmocka_unit_test(a_wavy_border_is_left_to_the_nodes),
        cmocka_unit_test(a_canceled_reduction_is_empty),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
