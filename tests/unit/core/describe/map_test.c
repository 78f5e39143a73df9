#include "core/describe/map.h"

#include <stdlib.h>

#include "tests/unit/support/fitting.h"

static Place *map_of(const Clustering *clustering, const Matrix *rows, const RowSample *wanted,
                     int threads) {
    Task task;
    task_init(&task, threads);
    Dataset values = dataset_of(rows);
    Place *places = calloc(wanted->count + 1, sizeof *places);
    assert_true(map_rows(clustering, &values, wanted, places, &task));
    return places;
}

static RowSample sample_of(const Clustering *clustering, size_t limit) {
    RowSample sample;
    Error error;
    assert_true(rows_sample(clustering, limit, &sample, &error));
    return sample;
}

static size_t nearest_place(const Place *places, size_t count, size_t row) {
    size_t best = row == 0;
    for (size_t other = 0; other < count; other++)
        if (other != row && place_gap_squared(places[row], places[other]) <
                                place_gap_squared(places[row], places[best]))
            best = other;
    return best;
}

static void neighbors_along_a_helix_stay_near(void **state) {
    (void)state;
    LabeledSet helix = labeled_set_blobs(600, 3, 1, 0, 1);
    for (size_t row = 0; row < 600; row++) {
        double *point = matrix_row(&helix.points, row), turn = (double)row / 30;
        point[0] = cos(turn);
        point[1] = sin(turn);
        point[2] = turn / 10;
    }
    Clustering clustering = fit(&helix.points, (Options){.clusters = 3, .scale = SCALE_NONE});
    RowSample all = sample_of(&clustering, SIZE_MAX);
    Place *places = map_of(&clustering, &helix.points, &all, 1);
    size_t near = 0;
    for (size_t row = 0; row < 600; row++)
        near += labs((long)nearest_place(places, 600, row) - (long)row) < 15;
    assert_true(near > 590);
    free(places);
    free(all.rows);
    clustering_free(&clustering);
    labeled_set_free(&helix);
}

/* With more rows than landmarks. */
static void a_place_depends_on_no_label_sample_or_thread(void **state) {
    (void)state;
    LabeledSet blobs = labeled_set_blobs(11000, 3, 4, 12, 2);
    Clustering clustering = fit(&blobs.points, (Options){.clusters = 4, .scale = SCALE_NONE});
    RowSample all = sample_of(&clustering, SIZE_MAX), some = sample_of(&clustering, 200);
    Place *places = map_of(&clustering, &blobs.points, &all, 2);
    for (size_t i = 0; i < some.count; i++)
        assert_int_equal(clustering.labels[nearest_place(places, all.count, some.rows[i])],
                         clustering.labels[some.rows[i]]);

    for (size_t row = 0; row < clustering.rows; row++)
        clustering.labels[row] = (int32_t)(row % 4);
    Place *again = map_of(&clustering, &blobs.points, &some, 1);
    for (size_t i = 0; i < some.count; i++)
        assert_near(place_gap_squared(again[i], places[some.rows[i]]), 0, 0);
    free(again);
    free(places);
    free(some.rows);
    free(all.rows);
    clustering_free(&clustering);
    labeled_set_free(&blobs);
}

static void a_few_rows_have_places_too(void **state) {
    (void)state;
    for (size_t rows = 2; rows < 20; rows++) {
        LabeledSet few = labeled_set_blobs(rows, 3, 1, 0, rows);
        Clustering clustering = fit(&few.points, (Options){.clusters = 1});
        RowSample all = sample_of(&clustering, SIZE_MAX);
        Place *places = map_of(&clustering, &few.points, &all, 1);
        for (size_t row = 1; row < rows; row++)
            assert_true(isnormal(place_gap_squared(places[0], places[row])));
        free(places);
        free(all.rows);
        clustering_free(&clustering);
        labeled_set_free(&few);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(neighbors_along_a_helix_stay_near),
        cmocka_unit_test(a_place_depends_on_no_label_sample_or_thread),
        cmocka_unit_test(a_few_rows_have_places_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
