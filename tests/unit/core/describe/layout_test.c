#include "core/describe/layout.h"

#include <stdlib.h>

#include "core/methods/cluster.h"
#include "tests/unit/support/test.h"

typedef struct {
    LabeledSet data;
    Clustering clustering;
    RowSample all;
    Place *places;
} Picture;

static Picture draw(LabeledSet data) {
    Picture picture = {.data = data, .places = calloc(data.points.rows, sizeof(Place))};
    Task task;
    task_init(&task, 2);
    Options options = {.clusters = data.classes, .scale = SCALE_NONE};
    assert_true(cluster(&data.points, &options, &picture.clustering, &task));
    assert_true(rows_sample(&picture.clustering, SIZE_MAX, &picture.all, &task.error));
    Dataset values = dataset_of(&data.points);
    assert_true(layout_rows(&picture.clustering, &values, &picture.all, picture.places, &task));
    return picture;
}

static void picture_free(Picture *picture) {
    labeled_set_free(&picture->data);
    clustering_free(&picture->clustering);
    free(picture->all.rows);
    free(picture->places);
}

static size_t nearest_in_picture(const Picture *picture, size_t row) {
    const Place *places = picture->places;
    size_t best = row == 0;
    for (size_t other = 0; other < picture->all.count; other++)
        if (other != row && place_gap_squared(places[row], places[other]) <
                                place_gap_squared(places[row], places[best]))
            best = other;
    return best;
}

/* The share of about 500 rows whose nearest row in the picture is of their own cluster. */
static double purity(const Picture *picture) {
    size_t agreed = 0, tried = 0;
    for (size_t row = 0; row < picture->all.count; row += picture->all.count / 500 + 1, tried++)
        agreed += picture->clustering.labels[row] ==
                  picture->clustering.labels[nearest_in_picture(picture, row)];
    return (double)agreed / (double)tried;
}

static void many_clusters_lie_apart(void **state) {
    (void)state;
    Picture picture = draw(labeled_set_blobs(1500, 8, 50, 12, 1));
    assert_true(purity(&picture) > 0.99);
    picture_free(&picture);
}

static void neighbors_within_a_cluster_stay_near(void **state) {
    (void)state;
    LabeledSet helix = labeled_set_blobs(600, 3, 1, 0, 1);
    for (size_t row = 0; row < 600; row++) {
        double *point = matrix_row(&helix.points, row), turn = (double)row / 30;
        point[0] = cos(turn);
        point[1] = sin(turn);
        point[2] = turn / 10;
    }
    Picture picture = draw(helix);
    size_t near = 0;
    for (size_t row = 0; row < 600; row++)
        near += labs((long)nearest_in_picture(&picture, row) - (long)row) < 15;
    assert_true(near > 570);
    picture_free(&picture);
}

static void a_place_does_not_depend_on_the_sample_or_the_threads(void **state) {
    (void)state;
    Picture picture = draw(labeled_set_blobs(7000, 3, 4, 12, 2));
    assert_true(purity(&picture) > 0.99);
    Task task;
    task_init(&task, 1);
    Dataset values = dataset_of(&picture.data.points);
    RowSample some;
    Place places[100];
    assert_true(rows_sample(&picture.clustering, 100, &some, &task.error));
    assert_true(layout_rows(&picture.clustering, &values, &some, places, &task));
    for (size_t i = 0; i < 100; i++)
        assert_near(place_gap_squared(places[i], picture.places[some.rows[i]]), 0, 0);

    task.canceled = true;
    assert_false(layout_rows(&picture.clustering, &values, &some, places, &task));
    assert_int_equal(task.error.kind, ERROR_CANCELED);
    free(some.rows);
    picture_free(&picture);
}

static void a_sample_is_exact_in_size_and_keeps_small_groups(void **state) {
    (void)state;
    int32_t labels[3000] = {[7] = 2, [2999] = LABEL_NOISE};
    for (size_t row = 0; row < 3000; row += 3)
        labels[row] = 1;
    Clustering clustering = {.rows = 3000, .clusters = 3, .labels = labels};
    const size_t limits[] = {1, 8, 301, 2999, 3000};
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
        RowSample sample;
        Grouping groups;
        Error error;
        assert_true(rows_sample(&clustering, limits[i], &sample, &error));
        assert_true(rows_group(&clustering, &sample, &groups, &error));
        assert_int_equal(sample.count, limits[i]);
        assert_near(grouping_size(&groups, 1), limits[i] / 3.0, 12);
        if (limits[i] >= 8)
            assert_true(grouping_size(&groups, 2) == 1 && grouping_size(&groups, 3) == 1);
        free(sample.rows);
        grouping_free(&groups);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(many_clusters_lie_apart),
        cmocka_unit_test(neighbors_within_a_cluster_stay_near),
        cmocka_unit_test(a_place_does_not_depend_on_the_sample_or_the_threads),
        cmocka_unit_test(a_sample_is_exact_in_size_and_keeps_small_groups),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
