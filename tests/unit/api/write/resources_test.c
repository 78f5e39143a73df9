/* The resources that the command line does not write; tests/cli/ has the others. */
#include "api/write/resources.h"

#include "tests/unit/api/finished_job.h"

typedef struct {
    Result result;
    Task task;
    Written out;
} Fixture;

static int set_up(void **state) {
    static Fixture fixture;
    fixture.result = finished_job("{}");
    task_init(&fixture.task, 1);
    *state = &fixture;
    return 0;
}

static int tear_down(void **state) {
    result_free(&((Fixture *)*state)->result);
    return 0;
}

static void assert_json(const json_t *actual, const char *expected) {
    char *text = json_dumps(actual, JSON_COMPACT | JSON_ENCODE_ANY);
    assert_string_equal(text, expected);
    free(text);
}

static double number_at(const json_t *object, const char *name) {
    return json_number_value(json_object_get(object, name));
}

/* Rows count from 1. The blobs are equal in size, so that of the first row is cluster 0. */
static int cluster_of(size_t row) {
    return row % 2 ? 0 : 1;
}

static void rows_are_found_past_a_skipped_one(void **state) {
    Fixture *f = *state;
    assert_true(rows_write(written_open(&f->out), &f->result, "61,3,4", &f->task.error));
    json_t *answer = written_json(&f->out), *rows = json_object_get(answer, "rows");
    assert_json(json_object_get(json_array_get(rows, 0), "id"), "\"k61\"");
    assert_json(json_array_get(rows, 1), "{\"row\":3,\"id\":\"k3\",\"cluster\":null,"
                                         "\"confidence\":null,\"values\":null}");
    assert_json(json_object_get(json_array_get(rows, 2), "cluster"), "1");
    assert_json(json_array_get(json_object_get(json_array_get(rows, 2), "values"), 2), "1.5");
    json_decref(answer);
    const char *wrong[] = {NULL, "", "0", "62", "1,", "1;2", "-1", "x"};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        assert_false(rows_write(written_open(&f->out), &f->result, wrong[i], &f->task.error));
}

static void points_give_back_the_chosen_columns(void **state) {
    Fixture *f = *state;
    assert_true(
        points_write(written_open(&f->out), &f->result, (Axes){.x = "Z", .y = "1"}, 40, &f->task));
    Bytes bytes = written_bytes(&f->out);
    uint32_t length = ((const uint32_t *)bytes.data)[1];
    assert_true(bytes_start(bytes, "KPTS") && length % 4 == 0);
    assert_int_equal(bytes.size, 8 + length + 40 * 17);
    json_t *header = json_loadb(bytes.data + 8, length, 0, NULL);
    assert_json(json_object_get(header, "x"), "{\"name\":\"z\",\"min\":0.5,\"max\":2.5}");
    assert_true(number_at(header, "count") == 40 && number_at(header, "total") == JOB_ROWS - 1);

    const float *x = (const float *)(bytes.data + 8 + length), *y = x + 40;
    const uint32_t *rows = (const uint32_t *)(y + 40);
    const int32_t *labels = (const int32_t *)(rows + 40);
    for (size_t i = 0; i < 40; i++) {
        assert_true(rows[i] != JOB_SKIPPED_ROW && (i == 0 || rows[i] > rows[i - 1]));
        assert_near(x[i], rows[i] % 3 / 2.0, 0);
        assert_near(y[i], cluster_of(rows[i]), 0.15);
        assert_int_equal(labels[i], cluster_of(rows[i]));
    }
    json_decref(header);
    written_free(&f->out);
}

static void axes_must_be_two_clustered_columns(void **state) {
    Fixture *f = *state;
    const Axes wrong[] = {
        {.x = "x"}, {.x = "x", .y = "key"}, {.x = "x", .y = "4"}, {.x = "x", .y = "0"}};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        assert_false(points_write(written_open(&f->out), &f->result, wrong[i], 9, &f->task));
        assert_string_equal(f->task.error.parameter, "y");
        assert_int_equal(f->out.sink.used, 0);
    }
}

static void binary_edges_are_thinned_to_the_limit(void **state) {
    Fixture *f = *state;
    size_t all = f->result.clustering.stats.edges, limits[][2] = {{0, all}, {7, 7}, {9999, all}};
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
        assert_true(
            graph_write(written_open(&f->out), &f->result, FORMAT_BINARY, limits[i][0], &f->task));
        Bytes bytes = written_bytes(&f->out);
        assert_int_equal(bytes.size, limits[i][1] * 2 * sizeof(uint32_t));
        const uint32_t *ends = (const uint32_t *)bytes.data;
        for (size_t edge = 0; edge < limits[i][1]; edge++)
            assert_int_equal(cluster_of(ends[2 * edge]), cluster_of(ends[2 * edge + 1]));
        written_free(&f->out);
    }
}

static void positive_pairs_join_rows_of_one_blob(void **state) {
    Fixture *f = *state;
    assert_true(pairs_write(written_open(&f->out), &f->result, FORMAT_JSON, &f->task));
    json_t *answer = written_json(&f->out), *pair = NULL;
    size_t index = 0, alike = 0;
    json_array_foreach(json_object_get(answer, "positive"), index, pair) {
        size_t anchor = json_integer_value(json_array_get(pair, 0));
        size_t other = json_integer_value(json_array_get(pair, 1));
        assert_true(anchor != JOB_SKIPPED_ROW && other != JOB_SKIPPED_ROW);
        alike += cluster_of(anchor) == cluster_of(other);
    }
    assert_true(index > JOB_ROWS && alike > 0.95 * (double)index);
    assert_true(json_array_size(json_object_get(answer, "negative")) > 0);
    json_decref(answer);
}

static void a_queued_job_is_one_line_of_nulls(void **state) {
    Fixture *f = *state;
    JobDocument job = {
        .id = "a", .status = "queued", .created_ms = 86400007, .stage = "queued", .one_line = true};
    job_write(written_open(&f->out), &job, NULL);
    assert_string_equal(
        written_bytes(&f->out).data,
        "{\"id\":\"a\",\"name\":null,\"status\":\"queued\",\"created_at\":"
        "\"1970-01-02T00:00:00.007Z\",\"started_at\":null,\"finished_at\":null,\"progress\":{"
        "\"stage\":\"queued\",\"fraction\":0},\"params\":null,\"given\":null,\"input\":null,"
        "\"result\":null,\"warnings\":[],\"error\":null}");
    written_free(&f->out);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_are_found_past_a_skipped_one),
        cmocka_unit_test(points_give_back_the_chosen_columns),
        cmocka_unit_test(axes_must_be_two_clustered_columns),
        cmocka_unit_test(binary_edges_are_thinned_to_the_limit),
        cmocka_unit_test(positive_pairs_join_rows_of_one_blob),
        cmocka_unit_test(a_queued_job_is_one_line_of_nulls),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
