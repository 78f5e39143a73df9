#include "tests/unit/support/sketches.h"

#include "tests/unit/support/graphs.h"

void cliques_create(Cliques *cliques, size_t count, const double *places, const double *links) {
    size_t nodes = count * CLIQUE_NODES;
    EdgeList list = {0};
    *cliques = (Cliques){.data = {.graph = &cliques->graph}};
    task_init(&cliques->task, 1);
    assert_true(matrix_create(&cliques->data.points, nodes, 1, &cliques->task.error));
    for (size_t node = 0; node < nodes; node++) {
        size_t clique = node / CLIQUE_NODES, place = node % CLIQUE_NODES;
        cliques->data.points.values[node] = places[clique] + (double)place / CLIQUE_NODES;
        for (size_t other = node - place; other < node; other++)
            edges_add(&list, other, node, 1);
        if (place == 0 && clique > 0)
            edges_add(&list, node - 1, node, links[clique - 1]);
    }
    cliques->graph = edges_to_graph(&list, nodes);
    assert_true(sketch_create(&cliques->data, NULL, (Network){&cliques->graph, NULL},
                              &cliques->sketch, &cliques->task));
}

void cliques_free(Cliques *cliques) {
    sketch_free(&cliques->sketch);
    matrix_free(&cliques->data.points);
    graph_free(&cliques->graph);
}

void cliques_label(const Cliques *cliques, const int32_t *of_clique, int32_t *labels) {
    for (size_t node = 0; node < cliques->graph.nodes; node++)
        labels[node] = of_clique[node / CLIQUE_NODES];
}
