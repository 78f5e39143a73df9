#include "core/neighbors/search.h"

#include "core/base/memory.h"
#include "tests/unit/support/neighbors.h"

enum { QUERIES = 40 };

/* Asks for a run of neighbouring nodes, as the lists do, and for nodes from all over. */
static void check_search(const Matrix *points, SearchPlan plan) {
    Task task;
    task_init(&task, 2);
    Search search;
    Batch batch = {0};
    assert_true(search_create(points, plan, &search, &task));
    assert_true(batch_start(&batch, QUERIES, plan.width, &task.error));
    for (size_t i = 0; i < QUERIES; i++) {
        size_t node = i < QUERIES / 2 ? points->rows / 3 + i : mix_bits(i);
        batch.queries[i].point = node_point(&search.nodes, node % points->rows);
    }
    batch.queries[0].point = matrix_row(points, 5 % points->rows);
    assert_true(search_run(&search, &batch, &task, &task.error));
    for (size_t i = 0; i < QUERIES; i++) {
        const Query *query = &batch.queries[i];
        Neighbor *expected = sorted_neighbors(points, query->point);
        assert_in_range(query->count, plan.width, points->rows);
        for (size_t j = 0; j < query->count; j++) {
            assert_int_equal(search.nodes.row_of_node[query->nodes[j]], expected[j].row);
            assert_true(query->distances[j] == expected[j].distance);
        }
        free(expected);
    }
    batch_free(&batch);
    search_free(&search);
}

static void check_every_kernel_set(Engine engine, size_t rows, size_t cols, size_t width) {
    const Kernels *sets[KERNEL_SETS_MAX];
    size_t set_count = kernels_available(sets);
    for (Shape shape = 0; shape < SHAPE_COUNT; shape++) {
        Matrix points = shaped_points(shape, rows, cols, rows + cols);
        for (size_t set = 0; set < set_count; set++)
            check_search(&points, (SearchPlan){NEIGHBORS_EXACT, width, engine, sets[set]});
        matrix_free(&points);
    }
}

static void the_tree_finds_what_brute_force_does(void **state) {
    (void)state;
    check_every_kernel_set(ENGINE_TREE, 1, 2, 1);
    check_every_kernel_set(ENGINE_TREE, 17, 1, 17);
    check_every_kernel_set(ENGINE_TREE, 3500, 2, 16);
    check_every_kernel_set(ENGINE_TREE, 1200, 3, 300);
    check_every_kernel_set(ENGINE_TREE, 900, 11, 1);
    check_every_kernel_set(ENGINE_TREE, 600, TREE_COLS_MAX, 30);
}

static void the_cells_find_what_brute_force_does(void **state) {
    (void)state;
    check_every_kernel_set(ENGINE_CELLS, 1, 2, 1);
    check_every_kernel_set(ENGINE_CELLS, 17, 1, 17);
    check_every_kernel_set(ENGINE_CELLS, 2000, 2, 16);
    check_every_kernel_set(ENGINE_CELLS, 900, 11, 200);
    check_every_kernel_set(ENGINE_CELLS, 600, 100, 5);
}

static void very_long_answers_are_sorted_too(void **state) {
    (void)state;
    Matrix points = shaped_points(SHAPE_GRID, COUNTED_RANKS_MAX + 100, 4, 1);
    check_search(&points, (SearchPlan){.width = points.rows - 50});
    matrix_free(&points);
}

static Search search_of(Shape shape, size_t rows, size_t cols, const Kernels *kernels,
                        Matrix *points) {
    Task task;
    task_init(&task, 2);
    Search search;
    *points = shaped_points(shape, rows, cols, 1);
    assert_true(
        search_create(points, (SearchPlan){.width = 16, .kernels = kernels}, &search, &task));
    return search;
}

static void the_engine_follows_the_data_and_not_only_its_width(void **state) {
    (void)state;
    static const struct {
        size_t cols;
        Shape shape;
        Engine engine;
    } CASES[] = {{2, SHAPE_BLOBS, ENGINE_TREE},
                 {30, SHAPE_LINE, ENGINE_TREE},
                 {30, SHAPE_GRID, ENGINE_CELLS},
                 {60, SHAPE_BLOBS, ENGINE_CELLS}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        Matrix points;
        Search search = search_of(CASES[i].shape, 5000, CASES[i].cols, NULL, &points);
        assert_int_equal(search.plan.engine, CASES[i].engine);
        assert_true(search.budget == BUDGET_ALL);
        search_free(&search);
        matrix_free(&points);
    }
}

static void nodes_are_in_the_same_order_with_every_kernel_set(void **state) {
    (void)state;
    const Kernels *sets[KERNEL_SETS_MAX];
    size_t set_count = kernels_available(sets), rows = 2000;
    for (size_t cols = 3; cols < 100; cols *= 23) {
        Matrix points, same_points;
        Search portable = search_of(SHAPE_BLOBS, rows, cols, &KERNELS_PORTABLE, &points);
        for (size_t set = 0; set < set_count; set++) {
            Search other = search_of(SHAPE_BLOBS, rows, cols, sets[set], &same_points);
            assert_memory_equal(other.nodes.row_of_node, portable.nodes.row_of_node,
                                rows * sizeof(uint32_t));
            search_free(&other);
            matrix_free(&same_points);
        }
        search_free(&portable);
        matrix_free(&points);
    }
}

/* Scanning all these points would take over 3,000 vectors a query. */
static void no_shape_makes_the_tree_scan_everything(void **state) {
    (void)state;
    enum { ROWS = 50000 };
    for (Shape shape = 0; shape < SHAPE_COUNT; shape++) {
        Task task;
        task_init(&task, 1);
        Matrix points;
        Search search = search_of(shape, ROWS, 3, NULL, &points);
        Batch batch = {0};
        assert_int_equal(search.plan.engine, ENGINE_TREE);
        assert_true(batch_start(&batch, BATCH_QUERIES, 16, &task.error));
        for (size_t i = 0; i < BATCH_QUERIES; i++)
            batch.queries[i].point = matrix_row(&points, ROWS - 1 - i * (ROWS / BATCH_QUERIES));
        assert_true(search_run(&search, &batch, &task, &task.error));
        assert_in_range(batch.effort / BATCH_QUERIES, 1, 100);
        batch_free(&batch);
        search_free(&search);
        matrix_free(&points);
    }
}

/* So many that a router deals the points, and a batch sees only the cells around its own. */
static void among_very_many_cells_the_search_is_exact_or_nearly_as_asked(void **state) {
    (void)state;
    enum { ROWS = 540000, WIDTH = 8 };
    Task task;
    task_init(&task, 2);
    LabeledSet set = labeled_set_blobs(ROWS, 4, 3, 5, 1);
    Search search;
    Batch near = {0}, exact = {0};
    SearchPlan plan = {NEIGHBORS_APPROXIMATE, WIDTH, ENGINE_CELLS, NULL};
    assert_true(search_create(&set.points, plan, &search, &task));
    assert_in_range(search.budget, WIDTH, ROWS / 100);
    assert_true(batch_start(&near, BATCH_QUERIES, WIDTH, &task.error));
    assert_true(batch_start(&exact, BATCH_QUERIES, WIDTH, &task.error));
    near.first_node = ROWS / 2;
    near.end_node = near.first_node + BATCH_QUERIES;
    for (size_t i = 0; i < BATCH_QUERIES; i++)
        near.queries[i].point = exact.queries[i].point = node_point(&search.nodes, ROWS / 2 + i);
    assert_true(search_run(&search, &near, &task, &task.error));
    search.budget = BUDGET_ALL;
    assert_true(search_run(&search, &exact, &task, &task.error));
    Neighbor *expected = sorted_neighbors(&set.points, exact.queries[0].point);
    size_t found = 0;
    for (size_t j = 0; j < WIDTH; j++) {
        assert_int_equal(search.nodes.row_of_node[exact.queries[0].nodes[j]], expected[j].row);
        for (size_t i = 0; i < BATCH_QUERIES; i++)
            found += near.queries[i].distances[j] <= exact.queries[i].distances[WIDTH - 1];
    }
    assert_true(found > BATCH_QUERIES * WIDTH * 95 / 100);
    free(expected);
    batch_free(&near);
    batch_free(&exact);
    search_free(&search);
    labeled_set_free(&set);
}

static void noise_gets_a_budget_far_below_its_rows(void **state) {
    (void)state;
    enum { ROWS = 60000 };
    Task task;
    task_init(&task, 2);
    LabeledSet set = labeled_set_blobs(ROWS, 100, 1, 0, 1);
    Search search;
    assert_true(search_create(&set.points, (SearchPlan){.width = 8}, &search, &task));
    assert_in_range(search.budget, 1000, ROWS / 3);
    search_free(&search);
    labeled_set_free(&set);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tree_finds_what_brute_force_does),
        cmocka_unit_test(the_cells_find_what_brute_force_does),
        cmocka_unit_test(very_long_answers_are_sorted_too),
        cmocka_unit_test(the_engine_follows_the_data_and_not_only_its_width),
        cmocka_unit_test(nodes_are_in_the_same_order_with_every_kernel_set),
        cmocka_unit_test(no_shape_makes_the_tree_scan_everything),
        cmocka_unit_test(among_very_many_cells_the_search_is_exact_or_nearly_as_asked),
        cmocka_unit_test(noise_gets_a_budget_far_below_its_rows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
