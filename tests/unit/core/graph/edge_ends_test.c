#include "core/graph/edge_ends.h"

#include <math.h>

#include "tests/unit/support/test.h"

enum { NODES = 3, NEIGHBORS = 8 };

static void sparse_points_and_edges_across_a_gap_weigh_less(void **state) {
    (void)state;
    Task task;
    task_init(&task, 1);
    const float distances[NODES][NEIGHBORS] = {{1, 2, 3, 4, 5, 6, 7, 8},
                                               {2, 4, 6, 8, 10, 12, 14, 16},
                                               {0.01F, 0.02F, 0.03F, 0.04F, 0.05F, 7, 8, 9}};
    Graph lists;
    assert_true(graph_create(&lists, NODES, (size_t)NODES * NEIGHBORS, &task.error));
    for (size_t entry = 0; entry < (size_t)NODES * NEIGHBORS; entry++) {
        lists.offsets[entry / NEIGHBORS + 1] = entry + 1;
        lists.targets[entry] = 0;
        lists.weights[entry] = distances[entry / NEIGHBORS][entry % NEIGHBORS];
    }
    EdgeEnd ends[NODES];
    assert_true(edge_ends_find(&lists, NEIGHBORS, (float[]){1, 1, 1}, NULL, ends, &task));
    assert_true(isinf(ends[0].reach) && isinf(ends[1].reach));
    assert_near(ends[2].reach, 0.05, 1e-6);
    assert_near(edge_weight(&ends[0], &ends[1], 1, 0.5F), 0.5 / 4, 1e-6);
    assert_near(edge_weight(&ends[0], &ends[2], 7, 0.5F), 0.5, 1e-6);
    assert_near(edge_weight(&ends[2], &ends[2], 7, 0.5F), 0.5 * FAINT_SHARE, 1e-6);
    graph_free(&lists);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sparse_points_and_edges_across_a_gap_weigh_less),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
