/* Each allocation of a job, of its views and of a prediction fails in turn. */
#include <zlib.h>

#include "api/result/view.h"
#include "api/write/prediction.h"
#include "api/write/profile.h"
#include "api/write/resources.h"
#include "server/jobs/compute.h"
#include "tests/unit/support/failing.h"
#include "tests/unit/support/written.h"

#define NEW_DEFAULTS                                                                               \
    "\"features\":\"all\",\"missing\":\"keep\",\"goal\":\"auto\",\"metric\":\"auto\","             \
    "\"reduce\":\"auto\""

enum { ROWS = 60 };

typedef void RowWriter(Sink *sink, int row, double x, double y);

typedef struct {
    const char *head;
    RowWriter *write_row;
    const char *params;
} Case;

static void write_numbers(Sink *sink, int row, double x, double y) {
    (void)row;
    sink_format(sink, "%.2f,%.2f\n", x, y);
}

static void write_mixed(Sink *sink, int row, double x, double y) {
    sink_format(sink, "k%d,%.2f,", row, x);
    if (row % 11 != 0)
        sink_format(sink, "%.2f", y);
    sink_format(sink, ",%s,%s,%d\n", row % 3 ? "north" : "south", row % 2 ? "yes" : "no", row % 3);
}

static void write_record(Sink *sink, int row, double x, double y) {
    sink_format(sink, "{\"x\":%.2f,\"at\":{\"y\":%.2f},\"kind\":\"k%d\"}\n", x, y, row % 3);
}

static void write_note(Sink *sink, int row, double x, double y) {
    static const char *const TOPICS[] = {"late parcel", "wrong invoice", "broken screen"};
    sink_format(sink, "about the %s of day %.0f and week %.0f\n", TOPICS[row % 3], x, y);
}

/* Three groups, whose rows take turns. Free its data with written_free. */
static JobInput input_of(const Case *example, Written *table) {
    Sink *sink = written_open(table);
    Random random = {1};
    sink_text(sink, example->head);
    for (int row = 0; row < ROWS; row++) {
        double x = random_normal(&random) + 20 * (row % 3);
        example->write_row(sink, row, x, random_normal(&random));
    }
    return (JobInput){.params = example->params, .data = written_bytes(table)};
}

static bool fold(void *digest, const void *bytes, size_t size, Error *error) {
    (void)error;
    *(uint32_t *)digest = (uint32_t)crc32_z(*(uint32_t *)digest, bytes, size);
    return true;
}

static bool run_job(const JobInput *input, SinkDrain *drain, void *context, Task *task) {
    JobTexts texts = {0};
    Checked *checked = compute_check(input, &DEFAULT_LIMITS, task);
    bool ok = checked && compute_result(checked, drain, context, &texts, task);
    job_texts_free(&texts);
    checked_free(checked);
    return ok;
}

static bool job(const void *input, uint32_t *digest, Task *task) {
    return run_job(input, fold, digest, task);
}

static void a_job_survives(void **state) {
    Written table;
    JobInput input = input_of(*state, &table);
    assert_survives_each_failed_allocation(job, &input);
    written_free(&table);
}

typedef struct {
    Bytes data, result;
} Stored;

static bool write_views(Sink *sink, const Result *result, Task *task) {
    ResultView view = {0};
    bool ok = result_view(result, (ViewRequest){.clusters = 2}, &view, task) &&
              profile_json_write(sink, &view.result, NULL, task) &&
              graph_write(sink, result, FORMAT_CSV, 0, task) &&
              pairs_write(sink, result, FORMAT_JSON, task) &&
              plot_write(sink, result, (Axes){0}, "title", task) &&
              points_write(sink, result, (Axes){.map = true}, ROWS, task);
    result_view_free(&view);
    return ok;
}

static bool write_prediction(Sink *sink, const Result *result, Bytes data, Task *task) {
    SavedModel model = {0};
    Labeled labeled = {0};
    DriftCounts counts = {0};
    Drift drift = {0};
    bool ok = saved_model_of(&model, result, task) && saved_model_prepare(&model, task) &&
              saved_model_write(sink, &model, &task->error) &&
              labeled_read(&labeled, &model, data, &(Params){0}, &DEFAULT_LIMITS, &counts, task) &&
              drift_report(&model, &counts, &drift, task) &&
              prediction_write(sink, &labeled, &drift, task);
    free(drift.moved);
    drift_counts_free(&counts);
    labeled_free(&labeled);
    saved_model_free(&model);
    return ok;
}

static bool requests(const void *input, uint32_t *digest, Task *task) {
    const Stored *stored = input;
    Result result;
    Sink sink;
    if (!result_open(&result, stored->result, RESULT_WHOLE, &task->error))
        return false;
    sink_open(&sink, fold, digest);
    bool ok = write_views(&sink, &result, task) &&
              write_prediction(&sink, &result, stored->data, task) &&
              sink_finish(&sink, &task->error);
    result_free(&result);
    return ok;
}

static bool keep(void *buffer, const void *bytes, size_t size, Error *error) {
    buffer_add(buffer, (Bytes){bytes, size});
    return buffer_check(buffer, error);
}

static void its_requests_survive(void **state) {
    Written table;
    JobInput input = input_of(*state, &table);
    Buffer result = {0};
    Task task;
    task_init(&task, 1);
    assert_true(run_job(&input, keep, &result, &task));
    assert_survives_each_failed_allocation(requests, &(Stored){input.data, buffer_bytes(&result)});
    buffer_free(&result);
    written_free(&table);
}

#define CASE(test, example)                                                                        \
    { #test " " #example, test, .initial_state = &(example) }

int main(void) {
    Case plain = {"x,y\n", write_numbers, "{}"};
    Case paper = {"x,y\n", write_numbers, "{\"method\":\"paper\"}"};
    Case asc = {"x,y\n", write_numbers, "{\"method\":\"asc\",\"clusters\":3}"};
    Case network = {"x,y\n", write_numbers, "{\"method\":\"spectralnet\",\"clusters\":3}"};
    Case mixed = {"key,x,y,region,member,class\n", write_mixed,
                  "{\"id\":\"key\",\"truth\":\"class\"," NEW_DEFAULTS "}"};
    Case records = {"", write_record, "{\"clusters\":4,\"min_size\":5," NEW_DEFAULTS "}"};
    Case notes = {"note\n", write_note, "{\"text\":\"note\"," NEW_DEFAULTS "}"};
    const struct CMUnitTest tests[] = {
        CASE(a_job_survives, plain), CASE(a_job_survives, paper),
        CASE(a_job_survives, asc),   CASE(a_job_survives, network),
        CASE(a_job_survives, mixed), CASE(a_job_survives, records),
        CASE(a_job_survives, notes), CASE(its_requests_survive, mixed),
    };
    setenv("KITH_ENCODER", "none", true);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
