#include "core/learn/elbow.h"
#include "core/learn/similarity.h"
#include "core/learn/som.h"
#include "tests/unit/support/test.h"

enum { ROWS = 1000 };

/* The mean squared distance between units that are `apart` in the map's order. */
static double mean_gap(const Matrix *units, size_t apart) {
    double sum = 0;
    for (size_t unit = apart; unit < units->rows; unit++)
        sum += squared_distance(matrix_row(units, unit), matrix_row(units, unit - apart), 2);
    return sum / (double)(units->rows - apart);
}

static void the_map_keeps_grid_neighbors_close(void **state) {
    (void)state;
    LabeledSet data = labeled_set_blobs(ROWS, 2, 1, 0, 3);
    double weights[ROWS];
    for (size_t row = 0; row < ROWS; row++)
        weights[row] = 1;
    Task task;
    task_init(&task, 1);
    Matrix units;
    assert_true(som_train(&data.points, weights, 36, &(Random){1}, &units, &task));
    /* Six apart is one row down the grid, and 24 apart is four. */
    assert_true(mean_gap(&units, 6) < mean_gap(&units, 24) / 6);
    matrix_free(&units);
    labeled_set_free(&data);
}

static void the_elbow_is_at_the_number_of_tight_blobs(void **state) {
    (void)state;
    LabeledSet data = labeled_set_blobs(ROWS, 8, 12, 300, 4);
    Task task;
    task_init(&task, 1);
    size_t count;
    assert_true(elbow_find(&data.points, 4, &count, &task));
    assert_int_equal(count, 12);
    labeled_set_free(&data);
}

static void assert_weights(Similarity similarity, const double *expected, size_t count) {
    /* Prototypes at 0, 1 and 3, so that the sigmas are 1, 1 and 2. */
    Quantization quantization = {{3, 1, (double[]){0, 1, 3}},
                                 (Nearest[]){{0, 1, 0, 0}, {1, 0, 0, 0}, {2, 1, 0, 0}}};
    Options options = {.similarity = similarity, .baseline = 1};
    Task task;
    task_init(&task, 1);
    Graph graph;
    assert_true(similarity_graph(&quantization, (double[]){3, 1, 2}, 3, &options, &graph, &task));
    assert_int_equal(graph_entries(&graph), count);
    for (size_t entry = 0; entry < count; entry++)
        assert_near(graph.weights[entry], expected[entry], 1e-6);
    graph_free(&graph);
}

static void similarities_follow_their_formulas(void **state) {
    (void)state;
    assert_weights(SIMILARITY_CONN, (double[]){4, 4, 2, 2}, 4);
    assert_weights(SIMILARITY_LOCAL,
                   (double[]){exp(-1), exp(-4.5), exp(-1), exp(-2), exp(-4.5), exp(-2)}, 6);
    assert_weights(SIMILARITY_HYBRID, (double[]){1, 1, exp(-1.5), exp(-1.5)}, 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_map_keeps_grid_neighbors_close),
        cmocka_unit_test(the_elbow_is_at_the_number_of_tight_blobs),
        cmocka_unit_test(similarities_follow_their_formulas),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
