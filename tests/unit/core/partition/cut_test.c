/* Cuts, and the steps that improve them, on graphs small enough to work out by hand. */
#include "core/partition/cut.h"

#include "core/partition/louvain.h"
#include "core/partition/moves.h"
#include "tests/unit/support/graphs.h"
#include "tests/unit/support/test.h"

static double cut_normalized(const Cut *cut) {
    double sum = 0;
    for (size_t cluster = 0; cluster < cut->clusters; cluster++)
        sum += cut->leaving[cluster] / cut->volumes[cluster];
    return sum;
}

static double cut_modularity(const Cut *cut) {
    double total = cut_volume(cut), leaving = 0, squares = 0;
    for (size_t cluster = 0; cluster < cut->clusters; cluster++) {
        leaving += cut->leaving[cluster];
        squares += cut->volumes[cluster] * cut->volumes[cluster];
    }
    return 1 - leaving / total - squares / (total * total);
}

/* Cuts the nodes into runs of `run`, and measures that. */
static Cut in_runs(Network network, size_t run, size_t clusters, Task *task) {
    Cut cut;
    assert_true(cut_create(&cut, network.graph->nodes, clusters, &task->error));
    for (size_t node = 0; node < cut.nodes; node++)
        cut.labels[node] = (int32_t)(node / run % clusters);
    assert_true(cut_measure(&cut, network, task));
    return cut;
}

static void measures_have_worked_values(void **state) {
    (void)state;
    Task task;
    task_init(&task, 1);
    EdgeList list = {0};
    edges_add_grid(&list, 0, 5, 1, false);
    Graph path = edges_to_graph(&list, 5);
    Cut cut = in_runs((Network){&path, NULL}, 3, 2, &task);
    assert_near(cut_normalized(&cut), 1.0 / 5 + 1.0 / 3, 1e-12);
    assert_near(cut_modularity(&cut), 6.0 / 8 - 34.0 / 64, 1e-12);
    cut_free(&cut);
    graph_free(&path);
}

static void moves_lower_the_cut_and_keep_its_sums_on_every_level(void **state) {
    (void)state;
    Task task;
    task_init(&task, 2);
    for (uint64_t seed = 0; seed < 20; seed++) {
        EdgeList list = {0};
        edges_add_random(&list, 0, 500, 12, 2, seed);
        Graph graph = edges_to_graph(&list, 500);
        Hierarchy hierarchy;
        assert_true(coarsen_by(&graph, NULL, 40, 3, &hierarchy, &task));
        const Level *top = &hierarchy.levels[hierarchy.count - 1];
        Cut cut = in_runs((Network){&top->graph, top->masses}, 2, 4, &task);
        double before = cut_normalized(&cut);
        assert_true(cut_lift(&cut, &hierarchy, &graph, &task));
        double tracked = cut_normalized(&cut);
        assert_int_equal(cut.nodes, 500);
        assert_true(cut_measure(&cut, (Network){&graph, NULL}, &task));
        assert_near(tracked, cut_normalized(&cut), 1e-4);
        assert_true(tracked < before);
        for (size_t cluster = 0; cluster < 4; cluster++)
            assert_true(cut.volumes[cluster] > 0);
        cut_free(&cut);
        hierarchy_free(&hierarchy);
        graph_free(&graph);
    }
}

enum { CLIQUES = 12, CLIQUE = 6 };

static Graph ring_of_cliques(void) {
    EdgeList list = {0};
    size_t nodes = (size_t)CLIQUES * CLIQUE;
    for (size_t node = 0; node < nodes; node++) {
        for (size_t other = node - node % CLIQUE; other < node; other++)
            edges_add(&list, other, node, 1);
        if (node % CLIQUE == 0)
            edges_add(&list, node, (node + nodes - 1) % nodes, 1);
    }
    return edges_to_graph(&list, nodes);
}

static void communities_are_the_cliques(void **state) {
    (void)state;
    Task task;
    task_init(&task, 1);
    Graph graph = ring_of_cliques();
    Cut cut;
    assert_true(louvain_cut((Network){&graph, NULL}, 1, true, &cut, &task));
    for (size_t node = 0; node < graph.nodes; node++)
        assert_int_equal(cut.labels[node], node / CLIQUE);
    assert_near(cut_modularity(&cut), 15.0 / 16 - 1.0 / CLIQUES, 1e-9);
    cut_free(&cut);
    graph_free(&graph);
}

static void moves_by_modularity_raise_it_and_empty_no_cluster(void **state) {
    (void)state;
    Task task;
    task_init(&task, 1);
    for (uint64_t seed = 0; seed < 20; seed++) {
        EdgeList list = {0};
        edges_add_random(&list, 0, 500, 12, 2, seed);
        Graph graph = edges_to_graph(&list, 500);
        Cut cut = in_runs((Network){&graph, NULL}, 1, 30, &task);
        double before = cut_modularity(&cut);
        cut.resolution = 0.3;
        assert_true(cut_improve(&cut, (Network){&graph, NULL}, &task));
        assert_true(cut_measure(&cut, (Network){&graph, NULL}, &task));
        assert_true(cut_modularity(&cut) > before);
        for (size_t cluster = 0; cluster < cut.clusters; cluster++)
            assert_true(cut.volumes[cluster] > 0);
        cut_free(&cut);
        graph_free(&graph);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(communities_are_the_cliques),
        cmocka_unit_test(moves_by_modularity_raise_it_and_empty_no_cluster),
        cmocka_unit_test(measures_have_worked_values),
        cmocka_unit_test(moves_lower_the_cut_and_keep_its_sums_on_every_level),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
