/* The files in format1/ hold finished_job() as release 0.1.0 stored it, one for each method. They
 * stand for the results in users' databases: never write them again, but add a folder for a later
 * format. */
#include <stdio.h>

#include "api/result/container.h"
#include "api/write/profile.h"
#include "api/write/resources.h"
#include "tests/unit/support/written.h"

typedef struct {
    const char *name;
    Options used; /* the members that are not counts */
    const char *labels;
    size_t edges;
} Stored;

static const Stored STORED[] = {
    {"auto",
     {.method = METHOD_AUTO, .scale = SCALE_NONE, .noise = NOISE_MARK},
     "{\"labels\":[1,0,-1,0,1,0,1,0,",
     401},
    {"paper",
     {.method = METHOD_PAPER,
      .scale = SCALE_NONE,
      .metric = METRIC_COSINE,
      .neighbors = NEIGHBORS_EXACT},
     "{\"labels\":[1,0,null,0,1,0,1,0,",
     347},
    {"asc",
     {.method = METHOD_ASC,
      .scale = SCALE_ROBUST,
      .quantizer = QUANTIZER_SOM,
      .similarity = SIMILARITY_HYBRID},
     "{\"labels\":[0,1,null,1,0,1,0,1,",
     10},
    {"spectralnet",
     {.method = METHOD_SPECTRALNET, .scale = SCALE_RANGE, .seed = 5},
     "{\"labels\":[0,0,null,0,0,1,0,0,1,",
     289},
};

enum { STORED_COUNT = sizeof STORED / sizeof *STORED, LARGEST_FILE = 64 << 10 };

static Result open_stored(const Stored *stored, Buffer *bytes) {
    char path[64];
    snprintf(path, sizeof path, "tests/unit/api/result/format1/%s.bin", stored->name);
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    *bytes = (Buffer){0};
    bytes->size = fread(buffer_reserve(bytes, LARGEST_FILE), 1, LARGEST_FILE, file);
    assert_int_equal(fclose(file), 0);
    Result result;
    Error error;
    if (!result_open(&result, buffer_bytes(bytes), RESULT_WHOLE, &error))
        fail_msg("%s: %s", path, error.detail);
    return result;
}

static void assert_holds(Written *out, const char *part) {
    Bytes text = written_bytes(out);
    if (!bytes_find(text, part))
        fail_msg("%s is not in %.300s", part, text.data);
    written_free(out);
}

static void assert_same_choices(const Options *read, const Options *used) {
    assert_int_equal(read->method, used->method);
    assert_int_equal(read->scale, used->scale);
    assert_int_equal(read->metric, used->metric);
    assert_int_equal(read->neighbors, used->neighbors);
    assert_int_equal(read->noise, used->noise);
    assert_int_equal(read->quantizer, used->quantizer);
    assert_int_equal(read->similarity, used->similarity);
    assert_int_equal(read->seed, used->seed);
}

static void they_give_the_answers_that_they_gave(void **state) {
    (void)state;
    for (const Stored *stored = STORED; stored < STORED + STORED_COUNT; stored++) {
        Buffer bytes;
        Written out;
        Task task;
        task_init(&task, 1);
        Result result = open_stored(stored, &bytes);
        assert_same_choices(&result.clustering.used, &stored->used);
        assert_int_equal(graph_entries(&result.clustering.graph), 2 * stored->edges);
        labels_write(written_open(&out), &result);
        assert_holds(&out, stored->labels);
        assert_true(rows_write(written_open(&out), &result, "1", &task.error));
        assert_holds(&out, "\"values\":[-0.01,0.13,");
        assert_true(profile_json_write(written_open(&out), &result, NULL, &task));
        assert_holds(&out, "\"distinctive\":[{\"column\":");
        assert_true(plot_write(written_open(&out), &result, (Axes){0}, NULL, &task));
        assert_holds(&out, "2 clusters in 6");
        result_free(&result);
        buffer_free(&bytes);
    }
}

/* A number under a changed name would read as 0 without any error. */
static void each_of_their_sections_is_still_read(void **state) {
    (void)state;
    for (const Stored *stored = STORED; stored < STORED + STORED_COUNT; stored++) {
        Buffer bytes;
        Written again;
        Container old, fresh;
        Error error;
        Result result = open_stored(stored, &bytes);
        assert_true(result_write(written_open(&again), &result, &error));
        assert_true(container_open(&old, buffer_bytes(&bytes), &error));
        assert_true(container_open(&fresh, written_bytes(&again), &error));
        for (const Section *was = old.sections; was < old.sections + old.count; was++) {
            const Section *now = container_find(&fresh, was->name);
            if (!now || now->type != was->type || now->checksum != was->checksum)
                fail_msg("%s: the section %s has changed", stored->name, was->name);
        }
        written_free(&again);
        result_free(&result);
        buffer_free(&bytes);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(they_give_the_answers_that_they_gave),
        cmocka_unit_test(each_of_their_sections_is_still_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
