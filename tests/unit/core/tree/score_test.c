#include "core/tree/score.h"

#include "tests/unit/support/test.h"

static ClusterMeasure blob(double share, double leak) {
    return (ClusterMeasure){.share = share,
                            .points = 600 * share,
                            .leak = leak,
                            .inside = {0.08, 0.08, 1.3, 0},
                            .density = 1,
                            .flatness = 1,
                            .separation = 0.5};
}

static Belief believe(ClusterMeasure *measures, size_t clusters) {
    return proposal_believe(&(Proposal){.clusters = clusters, .measures = measures}, false);
}

/* The example of docs/methods.md. */
static void three_blobs_score_more_than_two_or_four(void **state) {
    (void)state;
    ClusterMeasure third = blob(1.0 / 3, 0), half = blob(1.0 / 6, 0.08);
    assert_near(believe((ClusterMeasure[]){third, third, third}, 3).score, 1.07, 0.01);
    assert_near(believe((ClusterMeasure[]){blob(2.0 / 3, 0), third}, 2).score, 0.71, 0.01);
    Belief halved = believe((ClusterMeasure[]){third, third, half, half}, 4);
    assert_true(halved.score > 0.5 && halved.score < 0.72 && halved.least < 0.01);
}

static double belief_in(ClusterMeasure cluster) {
    return believe((ClusterMeasure[]){cluster, cluster}, 2).mean;
}

static void each_doubt_lowers_the_belief(void **state) {
    (void)state;
    ClusterMeasure plain = blob(0.5, 0.012), doubted[] = {plain, plain, plain, plain, plain};
    doubted[0].leak *= 1.5;
    doubted[1].points = 8;
    doubted[2].inside.bottleneck /= 2;
    doubted[3].inside.gap = 2;
    doubted[4].density = 0.01;
    for (size_t i = 0; i < sizeof doubted / sizeof *doubted; i++)
        assert_true(belief_in(doubted[i]) < belief_in(plain) - 0.05);
}

static void a_tiny_cluster_gains_only_if_it_is_believed(void **state) {
    (void)state;
    ClusterMeasure large = blob(0.499, 0), tiny = blob(0.002, 0);
    tiny.points = 30;
    tiny.inside = (Inside){0.3, 0.3, 1.3, 0};
    double without = believe((ClusterMeasure[]){blob(0.5, 0), blob(0.5, 0)}, 2).score;
    assert_true(believe((ClusterMeasure[]){large, large, tiny}, 3).score > without);
    tiny.leak = 0.1;
    assert_true(believe((ClusterMeasure[]){large, large, tiny}, 3).score < 0.8 * without);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(three_blobs_score_more_than_two_or_four),
        cmocka_unit_test(each_doubt_lowers_the_belief),
        cmocka_unit_test(a_tiny_cluster_gains_only_if_it_is_believed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
