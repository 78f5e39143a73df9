#include "tests/unit/support/forged.h"

#include <math.h>

#include "api/earlier.h"
#include "api/model/summary.h"
#include "api/submission.h"
#include "api/write/prediction.h"
#include "core/base/random.h"

enum { ROWS = 36 };

static const char *const PARAMS_OF_KIND[SPECIMEN_KINDS] = {
    "{\"ignore\":\"note\",\"features\":\"all\",\"missing\":\"keep\",\"noise\":\"mark\"}",
    "{\"columns\":\"x,y\",\"metric\":\"haversine\",\"missing\":\"keep\"}",
    "{\"columns\":\"x,y\",\"method\":\"asc\",\"clusters\":3}",
    "{\"columns\":\"x,y\",\"method\":\"spectralnet\",\"clusters\":3}",
    "{\"columns\":\"x\",\"text\":\"note\",\"clusters\":3}",
};

static void insist(bool holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "%s\n", what);
        abort();
    }
}

static bool run_job(Bytes table, const char *json, Bytes earlier, Result *result, Task *task) {
    Params params = {0};
    Submission submission = {0};
    *result = (Result){0};
    bool ok = params_from_json(&params, json, &task->error);
    params.earlier = earlier;
    ok = ok && submission_check(&submission, table, &params, &DEFAULT_LIMITS, task) &&
         submission_run(&submission, &params, result, task);
    submission_free(&submission);
    params_free(&params);
    return ok;
}

static void write_table(Buffer *table) {
    static const char *const TOPICS[] = {"late parcel", "wrong invoice", "broken screen"};
    Random random = {1};
    buffer_format(table, "x,y,spend,region,note\n");
    for (int row = 0; row < ROWS; row++) {
        buffer_format(table, "%.2f,", random_normal(&random) + 20 * (row % 3));
        if (row != 7)
            buffer_format(table, "%.2f", random_normal(&random));
        buffer_format(table, ",%.2f,%s,about the %s of day %d\n", exp(2 * random_normal(&random)),
                      row % 3 ? "north" : "south", TOPICS[row % 3], row);
    }
}

Specimen specimen_fit(size_t kind) {
    Specimen specimen = {0};
    Result result;
    Task task;
    Sink sink;
    setenv("KITH_ENCODER", "none", true);
    task_init(&task, 1);
    write_table(&specimen.table);
    sink_open_memory(&sink, &specimen.file);
    insist(
        run_job(buffer_bytes(&specimen.table), PARAMS_OF_KIND[kind], (Bytes){0}, &result, &task) &&
            result_model_write(&sink, &result, &task) && sink_finish(&sink, &task.error) &&
            container_open(&specimen.container, buffer_bytes(&specimen.file), &task.error),
        task.error.detail);
    result_free(&result);
    return specimen;
}

void specimen_free(Specimen *specimen) {
    buffer_free(&specimen->table);
    buffer_free(&specimen->file);
}

static void set_item(void *items, size_t item, ItemType type, float value) {
    uint64_t whole = fabsf(value) < 9e18F ? (uint64_t)(int64_t)value : (uint64_t)1 << 63;
    double real = fabsf(value) > 1e30F ? value * 1e269 : value;
    const void *source = type == TYPE_F32   ? (const void *)&value
                         : type == TYPE_F64 ? (const void *)&real
                                            : (const void *)&whole;
    memcpy((char *)items + item * item_size(type), source, item_size(type));
}

static void forge_section(ContainerWriter *writer, const Container *container, size_t index,
                          const Forgery *forgeries, size_t forgery_count) {
    const Section *section = &container->sections[index];
    ItemType type = (ItemType)section->type;
    size_t count = section->count, room = 2 * count + 2;
    void *items = calloc(room, item_size(type));
    bool is_kept = true;
    insist(items, "no memory");
    memcpy(items, container->bytes.data + section->offset, count * item_size(type));
    for (const Forgery *forgery = forgeries; forgery < forgeries + forgery_count; forgery++) {
        if (forgery->section % container->count != index)
            continue;
        ForgeAction action = forgery->action % FORGE_ACTIONS;
        if (action == FORGE_ITEM && count > 0)
            set_item(items, forgery->item % count, type, forgery->value);
        if (action == FORGE_COUNT)
            count = forgery->item % room;
        is_kept &= action != FORGE_DROP;
    }
    if (is_kept)
        container_add(writer, section->name, type, items, count);
    free(items);
}

/* In a block of exactly its size, so that a sanitizer sees a read past its end. */
static Bytes forge(const Container *container, const Forgery *forgeries, size_t count) {
    Buffer file = {0};
    ContainerWriter writer;
    Sink sink;
    Error error;
    sink_open_memory(&sink, &file);
    container_begin(&writer, &sink);
    for (size_t index = 0; index < container->count; index++)
        forge_section(&writer, container, index, forgeries, count);
    insist(container_end(&writer, &error) && sink_finish(&sink, &error), "no memory");
    char *exact = realloc(file.data, file.size);
    insist(exact, "no memory");
    return (Bytes){exact, file.size};
}

static void expect_clean(bool ok, const Error *error) {
    insist(ok || (error->kind != ERROR_INTERNAL && error->kind != ERROR_UNAVAILABLE),
           error->detail);
}

static void expect_json(Bytes text) {
    json_t *json = json_loadb(text.data, text.size, JSON_ALLOW_NUL, NULL);
    insist(json, text.data);
    json_decref(json);
}

static void predict(const SavedModel *saved, Bytes table, size_t clusters, Task *task) {
    Labeled labeled = {0};
    DriftCounts counts = {0};
    Drift drift = {0};
    Buffer reply = {0};
    Sink sink;
    Params params = {.options.clusters = clusters};
    sink_open_memory(&sink, &reply);
    bool ok = labeled_read(&labeled, saved, table, &params, &DEFAULT_LIMITS, &counts, task) &&
              drift_report(saved, &counts, &drift, task) &&
              prediction_write(&sink, &labeled, &drift, task) && sink_finish(&sink, &task->error);
    expect_clean(ok, &task->error);
    if (ok)
        expect_json(buffer_bytes(&reply));
    const Prediction *prediction = &labeled.prediction;
    for (size_t row = 0; row < prediction->rows; row++) {
        insist(prediction->labels[row] >= NOISE_LABEL &&
                   prediction->labels[row] < (int32_t)(clusters ? clusters : saved->model.clusters),
               "a label is out of range");
        insist(prediction->confidence[row] >= 0 && prediction->confidence[row] <= 1,
               "a confidence is out of range");
    }
    buffer_free(&reply);
    free(drift.moved);
    drift_counts_free(&counts);
    labeled_free(&labeled);
}

static void summarize(const SavedModel *saved, Error *error) {
    char *summary = model_summary_text(saved, error);
    insist(summary, error->detail);
    expect_json(bytes_of(summary));
    free(summary);
}

static void refit(Bytes file, Bytes table, Task *task) {
    Buffer packed = {0};
    Result result = {0};
    expect_clean(earlier_pack(&(Earlier){.model = file}, &packed, &task->error) &&
                     run_job(table, "{}", buffer_bytes(&packed), &result, task),
                 &task->error);
    result_free(&result);
    buffer_free(&packed);
}

bool forged_model_try(const Specimen *specimen, const Forgery *forgeries, size_t count) {
    Bytes file = forge(&specimen->container, forgeries, count);
    Bytes table = buffer_bytes(&specimen->table);
    SavedModel saved;
    Task task;
    task_init(&task, 1);
    bool ok = saved_model_open(&saved, file, &task) && saved_model_prepare(&saved, &task);
    expect_clean(ok, &task.error);
    if (ok) {
        summarize(&saved, &task.error);
        predict(&saved, table, 0, &task);
        predict(&saved, table, 2, &task);
        refit(file, table, &task);
    }
    saved_model_free(&saved);
    free((void *)file.data);
    return ok;
}
