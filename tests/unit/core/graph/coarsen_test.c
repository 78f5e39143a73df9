#include "core/graph/coarsen.h"

#include "core/base/memory.h"
#include "core/graph/components.h"
#include "core/graph/measure.h"
#include "tests/unit/support/graphs.h"
#include "tests/unit/support/test.h"

static Hierarchy coarsened(const Graph *graph, size_t target, int threads) {
    Task task;
    task_init(&task, threads);
    Hierarchy hierarchy;
    assert_true(coarsen(graph, NULL, target, &hierarchy, &task));
    return hierarchy;
}

static const Level *coarsest_of(const Hierarchy *hierarchy) {
    assert_true(hierarchy->count > 0);
    return &hierarchy->levels[hierarchy->count - 1];
}

static uint32_t *holders_of(const Hierarchy *hierarchy, size_t nodes) {
    Task task;
    task_init(&task, 2);
    uint32_t *holder = allocate(nodes, sizeof *holder, &task.error);
    hierarchy_flatten(hierarchy, nodes, holder, &task);
    return holder;
}

static void cuts_and_volumes_survive(void **state) {
    (void)state;
    enum { NODES = 3000 };
    Task task;
    task_init(&task, 1);
    for (uint64_t seed = 0; seed < 12; seed++) {
        Random random = {seed};
        EdgeList list = {0};
        edges_add_random(&list, 0, NODES, random_below(&random, 300), (double)seed, seed);
        Graph graph = edges_to_graph(&list, NODES);
        size_t target = 1 + random_below(&random, NODES / 2);
        Hierarchy hierarchy = coarsened(&graph, target, 1);
        const Level *level = coarsest_of(&hierarchy);
        assert_in_range(level->graph.nodes, target / 4, target);
        uint32_t *holder = holders_of(&hierarchy, NODES);
        int32_t coarse_labels[NODES], labels[NODES];
        double volumes[NODES] = {0};
        for (size_t node = 0; node < NODES; node++)
            coarse_labels[node] = (int32_t)random_below(&random, 3);
        for (size_t node = 0; node < NODES; node++) {
            labels[node] = coarse_labels[holder[node]];
            volumes[holder[node]] += graph_degree(&graph, node);
        }
        double cut = graph_cut_weight(&graph, labels, &task);
        assert_near(graph_cut_weight(&level->graph, coarse_labels, &task), cut, 1e-6 * cut);
        for (size_t node = 0; node < level->graph.nodes; node++)
            assert_near(level->masses[node], volumes[node], 1e-9 * volumes[node]);
        free(holder);
        hierarchy_free(&hierarchy);
        graph_free(&graph);
    }
}

/* The small blobs shrink to one node long before the large one does, and must then stay alone. */
static void weak_edges_are_never_crossed(void **state) {
    (void)state;
    enum { LARGE = 10000, SMALL = 9, BLOBS = 10, NODES = LARGE + BLOBS * SMALL };
    EdgeList list = {0};
    edges_add_grid(&list, 0, 100, 100, false);
    for (size_t blob = 0; blob < BLOBS; blob++) {
        edges_add_grid(&list, LARGE + blob * SMALL, 3, 3, false);
        edges_add(&list, 997 * blob, LARGE + blob * SMALL, 1e-3);
    }
    Graph graph = edges_to_graph(&list, NODES);
    Hierarchy hierarchy = coarsened(&graph, 60, 1);
    uint32_t *holder = holders_of(&hierarchy, NODES);
    for (size_t small = LARGE; small < NODES; small++)
        for (size_t other = 0; other < small - (small - LARGE) % SMALL; other++)
            assert_true(holder[small] != holder[other]);
    free(holder);
    hierarchy_free(&hierarchy);
    graph_free(&graph);
}

static void components_are_counted_and_never_merged(void **state) {
    (void)state;
    EdgeList list = {0};
    edges_add_grid(&list, 1, 10, 10, false);
    edges_add(&list, 101, 104, 1);
    edges_add(&list, 103, 104, 1);
    Graph graph = edges_to_graph(&list, 105);
    Components components;
    Task task;
    task_init(&task, 1);
    assert_true(graph_components(&graph, &components, &task));
    assert_int_equal(components.count, 4);
    assert_memory_equal(components.of_node + 100, ((uint32_t[]){1, 2, 3, 2, 2}), 20);
    Hierarchy hierarchy = coarsened(&graph, 1, 1);
    assert_int_equal(coarsest_of(&hierarchy)->graph.nodes, 4);
    hierarchy_free(&hierarchy);
    components_free(&components);
    graph_free(&graph);
}

/* Each component is a path that runs through every thread's range of nodes. */
static void components_are_joined_across_threads(void **state) {
    (void)state;
    enum { NODES = 70000, PATHS = 7 };
    EdgeList list = {0};
    for (size_t node = PATHS; node < NODES; node++)
        edges_add(&list, node, node - PATHS, 1);
    Graph graph = edges_to_graph(&list, NODES);
    Task task;
    task_init(&task, 5);
    Components components;
    assert_true(graph_components(&graph, &components, &task));
    for (size_t node = 0; node < NODES; node++)
        assert_int_equal(components.of_node[node], node % PATHS);
    components_free(&components);
    graph_free(&graph);
}

/* The edges reach across several blocks, as they do in data with many columns. */
static void threads_do_not_change_the_levels(void **state) {
    (void)state;
    enum { NODES = 100000 };
    EdgeList list = {0};
    edges_add_random(&list, 0, NODES, 90000, 1, 7);
    Graph graph = edges_to_graph(&list, NODES);
    Hierarchy one = coarsened(&graph, 2000, 1), many = coarsened(&graph, 2000, 5);
    assert_int_equal(one.count, many.count);
    for (size_t i = 0; i < one.count; i++) {
        const Level *a = &one.levels[i], *b = &many.levels[i];
        assert_memory_equal(a->parent, b->parent, a->finer_nodes * sizeof *a->parent);
        assert_memory_equal(a->graph.offsets, b->graph.offsets,
                            (a->graph.nodes + 1) * sizeof(size_t));
        assert_memory_equal(a->graph.weights, b->graph.weights,
                            graph_entries(&a->graph) * sizeof(float));
    }
    hierarchy_free(&one);
    hierarchy_free(&many);
    graph_free(&graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cuts_and_volumes_survive),
        cmocka_unit_test(weak_edges_are_never_crossed),
        cmocka_unit_test(components_are_counted_and_never_merged),
        cmocka_unit_test(components_are_joined_across_threads),
        cmocka_unit_test(threads_do_not_change_the_levels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
