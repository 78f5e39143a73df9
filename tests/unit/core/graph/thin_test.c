#include "core/graph/thin.h"

#include "core/graph/measure.h"
#include "tests/unit/support/graphs.h"
#include "tests/unit/support/test.h"

enum { NODES = 400, EDGES = 20, HEAVY = 1000 };

static float weight_between(const Graph *graph, size_t from, size_t to) {
    for (size_t entry = graph->offsets[from]; entry < graph->offsets[from + 1]; entry++)
        if (graph->targets[entry] == to)
            return graph->weights[entry];
    return 0;
}

static void a_complete_graph_keeps_its_cuts_and_its_heavy_edges(void **state) {
    (void)state;
    Task task;
    task_init(&task, 1);
    Random random = {1};
    EdgeList list = {0};
    for (size_t from = 0; from < NODES; from++)
        for (size_t to = 0; to < from; to++)
            edges_add(&list, from, to, from == 1 ? HEAVY : 0.5 + random_uniform(&random));
    Graph graph = edges_to_graph(&list, NODES), thin = {0};
    assert_true(graph_thin(&graph, EDGES, &thin, &task));
    assert_in_range(graph_entries(&thin), NODES * EDGES * 9 / 10, NODES * EDGES * 2);
    assert_near(weight_between(&thin, 0, 1), HEAVY, 0);
    for (size_t node = 0; node < NODES; node++)
        for (size_t entry = thin.offsets[node]; entry < thin.offsets[node + 1]; entry++)
            assert_near(weight_between(&thin, thin.targets[entry], node), thin.weights[entry], 0);
    for (size_t trial = 0; trial < 10; trial++) {
        int32_t labels[NODES];
        for (size_t node = 0; node < NODES; node++)
            labels[node] = (int32_t)random_below(&random, 2);
        double cut = graph_cut_weight(&graph, labels, &task);
        assert_near(graph_cut_weight(&thin, labels, &task), cut, 0.07 * cut);
    }
    graph_free(&thin);
    graph_free(&graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_complete_graph_keeps_its_cuts_and_its_heavy_edges),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
