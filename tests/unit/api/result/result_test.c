#include "api/result/container.h"
#include "api/write/profile.h"
#include "api/write/resources.h"
#include "tests/unit/api/finished_job.h"

static Bytes store(Written *stored, const Result *result) {
    Error error;
    assert_true(result_write(written_open(stored), result, &error));
    return written_bytes(stored);
}

/* Everything that a user can get from a result. */
static Bytes write_resources(Written *out, const Result *result) {
    Task task;
    task_init(&task, 1);
    Sink *sink = written_open(out);
    labels_write(sink, result);
    embedding_write(sink, result, FORMAT_JSON);
    assert_true(graph_write(sink, result, FORMAT_CSV, 0, &task));
    assert_true(profile_json_write(sink, result, NULL, &task));
    assert_true(plot_write(sink, result, (Axes){0}, NULL, &task));
    assert_int_equal(pairs_write(sink, result, FORMAT_CSV, &task),
                     result->clustering.used.method != METHOD_ASC);
    return written_bytes(out);
}

static void a_stored_result_serves_the_same_resources(void **state) {
    (void)state;
    const char *jobs[] = {"{\"noise\":\"mark\"}", "{\"method\":\"paper\",\"metric\":\"cosine\"}",
                          "{\"method\":\"asc\",\"scale\":\"robust\"}",
                          "{\"method\":\"spectralnet\"}"};
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) {
        Result fresh = finished_job(jobs[i]), opened;
        Written stored, again, before, after;
        Error error;
        Bytes bytes = store(&stored, &fresh);
        assert_true(result_open(&opened, bytes, RESULT_WHOLE, &error));
        const char *values = (const char *)opened.values.values;
        assert_true(values > bytes.data && values < bytes_end(bytes));
        assert_true(bytes_equal(store(&again, &opened), bytes));
        assert_true(
            bytes_equal(write_resources(&before, &fresh), write_resources(&after, &opened)));
        result_free(&fresh);
        result_free(&opened);
        written_free(&stored);
        written_free(&again);
        written_free(&before);
        written_free(&after);
    }
}

static bool opens(Bytes bytes, ResultPart part, Error *error) {
    Result result;
    bool ok = result_open(&result, bytes, part, error);
    result_free(&result);
    return ok;
}

static void damage_to_any_section_is_found(void **state) {
    (void)state;
    Result result = finished_job("{}");
    Written stored;
    Bytes bytes = store(&stored, &result);
    Container container;
    Error error;
    assert_true(container_open(&container, bytes, &error));
    for (const Section *at = container.sections; at < container.sections + container.count; at++) {
        if (at->count == 0)
            continue;
        char *last = stored.gathered.data + at->offset + at->count * item_size(at->type) - 1;
        *last ^= 1;
        assert_false(opens(bytes, RESULT_WHOLE, &error));
        assert_string_equal(error.code, "damaged_result");
        if (strncmp(at->name, "graph", 5) == 0)
            assert_true(opens(bytes, RESULT_LABELS, &error));
        *last ^= 1;
    }
    for (size_t size = 0; size < bytes.size; size += 4)
        assert_false(opens((Bytes){bytes.data, size}, RESULT_LABELS, &error));
    stored.gathered.data[8]++;
    assert_false(opens(bytes, RESULT_LABELS, &error));
    assert_string_equal(error.code, "unknown_result_version");
    written_free(&stored);
    result_free(&result);
}

static void an_index_out_of_bounds_is_refused_despite_its_checksum(void **state) {
    (void)state;
    Result result = finished_job("{}");
    Clustering *clustering = &result.clustering;
    uint32_t *arrays[] = {(uint32_t *)clustering->labels, (uint32_t *)clustering->node_labels,
                          clustering->node_of_row, clustering->graph.targets, result.row_of_point};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) {
        Written stored;
        Error error;
        arrays[i][5] += JOB_ROWS;
        assert_false(opens(store(&stored, &result), RESULT_WHOLE, &error));
        arrays[i][5] -= JOB_ROWS;
        written_free(&stored);
    }
    result_free(&result);
}

static void a_tree_of_the_wrong_shape_is_refused(void **state) {
    (void)state;
    Result result = finished_job("{}");
    ClusterTree *tree = &result.clustering.tree;
    int32_t *places[] = {&tree->parent[0], &tree->parent[1], &tree->parent[2],
                         &tree->leaf_of_node[7], &result.branch_of_cluster[1]};
    int32_t wrong[] = {0, 1, -1, 0, INT32_MAX};
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        Written stored;
        Error error;
        int32_t right = *places[i];
        *places[i] = wrong[i];
        assert_false(opens(store(&stored, &result), RESULT_LABELS, &error));
        assert_string_equal(error.code, "damaged_result");
        *places[i] = right;
        written_free(&stored);
    }
    result_free(&result);
}

static void sections_of_a_later_release_are_passed_over(void **state) {
    (void)state;
    Result result = finished_job("{}");
    Written stored, extended;
    Container container;
    ContainerWriter writer;
    Error error;
    assert_true(container_open(&container, store(&stored, &result), &error));
    container_begin(&writer, written_open(&extended));
    container_add(&writer, "later", TYPE_U8, "new", 3);
    for (const Section *at = container.sections; at < container.sections + container.count; at++)
        container_add(&writer, at->name, at->type, container_items(&container, at, at->type),
                      at->count);
    assert_true(container_end(&writer, &error));
    assert_true(opens(written_bytes(&extended), RESULT_WHOLE, &error));
    written_free(&stored);
    written_free(&extended);
    result_free(&result);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stored_result_serves_the_same_resources),
        cmocka_unit_test(damage_to_any_section_is_found),
        cmocka_unit_test(an_index_out_of_bounds_is_refused_despite_its_checksum),
        cmocka_unit_test(a_tree_of_the_wrong_shape_is_refused),
        cmocka_unit_test(sections_of_a_later_release_are_passed_over),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
