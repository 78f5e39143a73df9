#include "core/graph/mend.h"

#include "tests/unit/support/test.h"

enum { NODES = 300 };

/* The refined weight if `node` keeps `other`, and otherwise 0. */
static double kept_weight(const Neighborhoods *found, size_t node, size_t other) {
    for (size_t i = 0; i < found->k[node]; i++) {
        size_t entry = found->lists.offsets[node] + i;
        if (found->lists.targets[entry] == other)
            return refined_weight(found->lists.weights[entry], found->sigma[node],
                                  found->sigma[other]);
    }
    return 0;
}

static void check_node(const Neighborhoods *found, const EdgeEnd *ends, const Graph *mended,
                       size_t node) {
    double weights[NODES] = {0};
    for (size_t entry = mended->offsets[node]; entry < mended->offsets[node + 1]; entry++)
        weights[mended->targets[entry]] += mended->weights[entry];
    for (size_t other = 0; other < NODES; other++) {
        double there = kept_weight(found, node, other), back = kept_weight(found, other, node);
        double share = there > 0 && back > 0 ? 1 : there > 0 || back > 0 ? 0.25 : 0;
        double density = fminf(ends[node].density, ends[other].density);
        density *= ends[node].mass * ends[other].mass;
        assert_near(weights[other], share * fmax(fmax(there, back), 0.01) * density, 1e-5);
    }
}

static void every_pair_has_the_weight_that_the_rule_gives(void **state) {
    (void)state;
    Task task;
    task_init(&task, 2);
    for (uint64_t seed = 1; seed <= 3; seed++) {
        LabeledSet data = labeled_set_blobs(NODES, 3 * seed, 3, 5, seed);
        Neighborhoods found;
        Graph mutual, mended;
        GraphStats stats;
        EdgeEnd ends[NODES];
        Random random = {seed};
        for (size_t node = 0; node < NODES; node++)
            ends[node] = (EdgeEnd){.density = (float)(0.1 + random_uniform(&random)),
                                   .reach = INFINITY,
                                   .mass = (float)(1 + node % 2),
                                   .faint_share = 0.25F};
        RefineRule rule = {.baseline = 5, .k_max = 100, .keep_at_least = 11};
        assert_true(neighborhoods_find(&data.points, rule, &found, &task));
        assert_true(refined_graph(&found, &mutual, &stats, &task));
        assert_true(graph_mend(&found, &mutual, ends, &mended, &task));
        assert_true(graph_entries(&mended) > graph_entries(&mutual));
        for (size_t node = 0; node < NODES; node++)
            check_node(&found, ends, &mended, node);
        graph_free(&mended);
        graph_free(&mutual);
        neighborhoods_free(&found);
        labeled_set_free(&data);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_pair_has_the_weight_that_the_rule_gives),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
