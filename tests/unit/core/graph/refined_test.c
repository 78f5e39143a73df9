#include "core/graph/refined.h"

#include <string.h>

#include "core/base/memory.h"
#include "tests/unit/support/neighbors.h"

static const RefineRule PAPER_RULE = {.baseline = 7, .k_max = 140, .mode = NEIGHBORS_EXACT};

static GraphStats stats_of(const Matrix *points, RefineRule rule) {
    Task task;
    task_init(&task, 2);
    Neighborhoods found;
    Graph mutual;
    GraphStats stats;
    assert_true(neighborhoods_find(points, rule, &found, &task));
    assert_true(refined_graph(&found, &mutual, &stats, &task));
    for (size_t e = 0; e < graph_entries(&mutual); e++)
        assert_true(mutual.weights[e] > 0 && mutual.weights[e] <= 1);
    assert_int_equal(graph_entries(&mutual), 2 * stats.edges);
    neighborhoods_free(&found);
    graph_free(&mutual);
    return stats;
}

static void the_papers_graphs_are_reproduced(void **state) {
    (void)state;
    static const struct {
        const char *name;
        size_t edges, components, isolated, largest_k;
    } SETS[] = {{"paper/sparse303", 1606, 4, 1, 115},
                {"paper/ring238", 1244, 3, 0, 31},
                {"paper/sparse622", 3261, 7, 2, 90},
                {"paper/wine", 906, 1, 0, 20}};
    for (size_t i = 0; i < sizeof SETS / sizeof *SETS; i++) {
        LabeledSet data = labeled_set_load(SETS[i].name);
        GraphStats stats = stats_of(&data.points, PAPER_RULE);
        assert_int_equal(stats.edges, SETS[i].edges);
        assert_int_equal(stats.components, SETS[i].components);
        assert_int_equal(stats.isolated, SETS[i].isolated);
        assert_int_equal(stats.k.max, SETS[i].largest_k);
        labeled_set_free(&data);
    }
}

static void sets_with_ties_match_the_papers_edge_percent(void **state) {
    (void)state;
    LabeledSet data = labeled_set_load("paper/aggregation");
    assert_near(stats_of(&data.points, PAPER_RULE).edge_percent, 1.42, 0.02);
    labeled_set_free(&data);
    data = labeled_set_load("paper/iris");
    assert_near(stats_of(&data.points, PAPER_RULE).edge_percent, 6.76, 0.02);
    labeled_set_free(&data);
}

static Neighborhoods neighborhoods_of(const Matrix *points, RefineRule rule, int threads) {
    Task task;
    task_init(&task, threads);
    Neighborhoods found;
    assert_true(neighborhoods_find(points, rule, &found, &task));
    return found;
}

/* The rule as the paper words it. */
static size_t plain_k(const Neighbor *others, size_t baseline, size_t k_max) {
    double sum = 0, squares = 0;
    for (size_t j = 0; j < baseline; j++)
        sum += others[j].distance;
    double mean = sum / (double)baseline;
    for (size_t j = 0; j < baseline; j++)
        squares += pow(others[j].distance - mean, 2);
    double limit = mean + (baseline > 1 ? sqrt(squares / (double)(baseline - 1)) : 0);
    for (size_t j = baseline; j < k_max; j++)
        if ((sum += others[j].distance) / (double)(j + 1) > limit)
            return j + 1;
    return k_max;
}

/* Checks one node's list, marks the rows that it keeps in `kept`, and returns their number. */
static size_t check_list(const Matrix *points, RefineRule rule, const Neighborhoods *found,
                         size_t node, bool *kept) {
    size_t row = found->row_of_node[node], others = points->rows - 1, place = 0;
    Neighbor *all = sorted_neighbors(points, matrix_row(points, row));
    while (all[place].row != row)
        place++;
    memmove(all + place, all + place + 1, (others - place) * sizeof *all);
    size_t baseline = size_min(rule.baseline, others), k_max = size_min(rule.k_max, others);
    size_t k = plain_k(all, baseline, k_max), first = found->lists.offsets[node];
    size_t length =
        size_max(found->k[node], size_max(baseline, size_min(rule.keep_at_least, others)));
    assert_int_equal(found->k[node], place > k_max ? size_min(baseline, k_max) : k);
    assert_int_equal(found->lists.offsets[node + 1] - first, length);
    assert_true(found->sigma[node] == all[baseline - 1].distance);
    for (size_t j = 0; j < length; j++) {
        assert_int_equal(found->row_of_node[found->lists.targets[first + j]], all[j].row);
        assert_true(found->lists.weights[first + j] == all[j].distance);
    }
    for (size_t j = 0; j < k; j++)
        kept[all[j].row] = true;
    free(all);
    return k;
}

static void check_against_brute_force(const Matrix *points, RefineRule rule) {
    Task task;
    task_init(&task, 2);
    Neighborhoods found = neighborhoods_of(points, rule, 2);
    size_t rows = points->rows, listed = 0, entries = 0;
    bool *kept = calloc(rows * rows, sizeof *kept);
    assert_non_null(kept);
    for (size_t node = 0; node < rows; node++)
        listed += check_list(points, rule, &found, node, kept + found.row_of_node[node] * rows);
    for (size_t a = 0; a < rows; a++)
        for (size_t b = 0; b < rows; b++)
            entries += kept[a * rows + b] && kept[b * rows + a];

    Graph mutual;
    GraphStats stats;
    assert_true(refined_graph(&found, &mutual, &stats, &task));
    assert_int_equal(stats.directed_edges, listed);
    assert_int_equal(graph_entries(&mutual), entries);
    for (size_t node = 0; node < rows; node++)
        for (size_t entry = mutual.offsets[node]; entry < mutual.offsets[node + 1]; entry++) {
            size_t other = mutual.targets[entry];
            size_t a = found.row_of_node[node], b = found.row_of_node[other];
            assert_true(kept[a * rows + b] && kept[b * rows + a]);
            double square =
                squared_distance(matrix_row(points, a), matrix_row(points, b), points->cols);
            double weight = square ? exp(-square / found.sigma[node] / found.sigma[other]) : 1;
            assert_near(mutual.weights[entry], weight, 1e-6);
            assert_true(mutual.weights[entry] > 0);
        }
    free(kept);
    graph_free(&mutual);
    neighborhoods_free(&found);
}

static void lists_and_edges_match_brute_force(void **state) {
    (void)state;
    static const struct {
        size_t rows, cols;
        RefineRule rule;
    } CASES[] = {{2, 1, {7, 140, 15, NEIGHBORS_AUTO}},   {7, 2, {7, 140, 0, NEIGHBORS_AUTO}},
                 {500, 2, {7, 140, 15, NEIGHBORS_AUTO}}, {300, 3, {1, 20, 0, NEIGHBORS_AUTO}},
                 {200, 5, {10, 4, 12, NEIGHBORS_AUTO}},  {330, 1, {50, 1000, 0, NEIGHBORS_AUTO}},
                 {300, 70, {7, 40, 15, NEIGHBORS_AUTO}}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++)
        for (Shape shape = 0; shape < SHAPE_COUNT; shape++) {
            Matrix points = shaped_points(shape, CASES[i].rows, CASES[i].cols, i);
            check_against_brute_force(&points, CASES[i].rule);
            matrix_free(&points);
        }
}

static void assert_same_lists(const Neighborhoods *a, const Neighborhoods *b) {
    size_t nodes = a->lists.nodes, entries = graph_entries(&a->lists);
    assert_memory_equal(a->row_of_node, b->row_of_node, nodes * sizeof *a->row_of_node);
    assert_memory_equal(a->lists.offsets, b->lists.offsets, (nodes + 1) * sizeof(size_t));
    assert_memory_equal(a->lists.targets, b->lists.targets, entries * sizeof(uint32_t));
    assert_memory_equal(a->lists.weights, b->lists.weights, entries * sizeof(float));
    assert_memory_equal(a->k, b->k, nodes * sizeof *a->k);
    assert_memory_equal(a->sigma, b->sigma, nodes * sizeof *a->sigma);
    assert_true(a->recall == b->recall);
}

static void the_number_of_threads_changes_nothing(void **state) {
    (void)state;
    static const struct {
        size_t rows, cols;
        NeighborMode mode;
    } CASES[] = {
        {40000, 2, NEIGHBORS_AUTO}, {1500, 60, NEIGHBORS_EXACT}, {3000, 20, NEIGHBORS_APPROXIMATE}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        Matrix points = shaped_points(SHAPE_BLOBS, CASES[i].rows, CASES[i].cols, i);
        RefineRule rule = {7, 140, 15, CASES[i].mode};
        Neighborhoods alone = neighborhoods_of(&points, rule, 1);
        for (int threads = 2; threads <= 5; threads += 3) {
            Neighborhoods found = neighborhoods_of(&points, rule, threads);
            assert_same_lists(&alone, &found);
            neighborhoods_free(&found);
        }
        neighborhoods_free(&alone);
        matrix_free(&points);
    }
}

static double true_recall(const Matrix *points, const Neighborhoods *found) {
    const Graph *lists = &found->lists;
    size_t listed = 0, true_ones = 0;
    for (size_t node = 0; node < lists->nodes; node += 11) {
        Neighbor *all = sorted_neighbors(points, matrix_row(points, found->row_of_node[node]));
        size_t length = lists->offsets[node + 1] - lists->offsets[node];
        for (size_t entry = lists->offsets[node]; entry < lists->offsets[node + 1]; entry++)
            for (size_t j = 0; j <= length; j++)
                true_ones += all[j].row == found->row_of_node[lists->targets[entry]];
        listed += length;
        free(all);
    }
    return (double)true_ones / (double)listed;
}

static void the_approximate_search_keeps_and_reports_its_recall(void **state) {
    (void)state;
    RefineRule rule = {7, 140, 15, NEIGHBORS_APPROXIMATE};
    for (Shape shape = 0; shape < SHAPE_COUNT; shape++) {
        Matrix points = shaped_points(shape, 1500, 30, 1);
        Neighborhoods found = neighborhoods_of(&points, rule, 2);
        double recall = true_recall(&points, &found);
        assert_true(found.approximate && recall >= 0.95);
        assert_true(shape != SHAPE_BLOBS || recall < 1);
        assert_near(found.recall, recall, 0.02);
        assert_true(stats_of(&points, rule).approximate);
        neighborhoods_free(&found);
        matrix_free(&points);
    }
}

static void the_approximate_search_takes_a_handful_of_rows(void **state) {
    (void)state;
    for (size_t rows = 2; rows < 9; rows++) {
        Matrix points = shaped_points(SHAPE_BLOBS, rows, 4, rows);
        GraphStats stats = stats_of(&points, (RefineRule){7, 140, 0, NEIGHBORS_APPROXIMATE});
        assert_int_equal(stats.edges, rows * (rows - 1) / 2);
        matrix_free(&points);
    }
}

static void the_rule_and_the_weight_give_worked_values(void **state) {
    (void)state;
    /* The first three have mean 2 and deviation 1; the running mean passes 3 at the sixth. */
    const double distances[] = {1, 2, 3, 4, 5, 6, 7}, equal[] = {0.1, 0.1, 0.1, 0.1, 0.1};
    assert_int_equal(refined_count(distances, 7, 3), 6);
    assert_int_equal(refined_count(distances, 5, 3), 0);
    assert_int_equal(refined_count(equal, 5, 3), 0);
    for (int tenths = 0; tenths < 80; tenths++) {
        float distance = (float)tenths / 10;
        assert_near(refined_weight(distance, 1, 1) / exp(-(double)(distance * distance)), 1, 5e-7);
    }
    assert_near(refined_weight(0, 0, 0), 1, 0);
    assert_true(refined_weight(1, 0, 1) > 0 && refined_weight(1, 0, 1) < 1e-29);
    assert_true(refined_weight(1e30F, 1e-30F, 1) > 0);
}

static void a_canceled_search_fails_and_holds_nothing(void **state) {
    (void)state;
    for (size_t cols = 2; cols <= 60; cols *= 30) {
        Task task;
        task_init(&task, 2);
        task.canceled = true;
        Matrix points = shaped_points(SHAPE_BLOBS, 1000, cols, 1);
        Neighborhoods found;
        assert_false(neighborhoods_find(&points, PAPER_RULE, &found, &task));
        assert_int_equal(task.error.kind, ERROR_CANCELED);
        assert_null(found.k);
        matrix_free(&points);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_papers_graphs_are_reproduced),
        cmocka_unit_test(sets_with_ties_match_the_papers_edge_percent),
        cmocka_unit_test(lists_and_edges_match_brute_force),
        cmocka_unit_test(the_number_of_threads_changes_nothing),
        cmocka_unit_test(the_approximate_search_keeps_and_reports_its_recall),
        cmocka_unit_test(the_approximate_search_takes_a_handful_of_rows),
        cmocka_unit_test(the_rule_and_the_weight_give_worked_values),
        cmocka_unit_test(a_canceled_search_fails_and_holds_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
