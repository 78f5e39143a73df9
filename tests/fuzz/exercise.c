#include "tests/fuzz/exercise.h"

#include <math.h>

#include "api/read/body.h"
#include "api/read/text/unicode.h"
#include "api/write/labeled_csv.h"
#include "core/base/memory.h"

static const ReadOptions OPTIONS[] = {
    {0},
    {.missing = MISSING_MEDIAN, .truth = "2"},
    {.features = FEATURES_ALL, .missing = MISSING_KEEP},
    {.features = FEATURES_ALL, .missing = MISSING_KEEP, .borrows = true},
    {.features = FEATURES_ALL, .weight = "1", .importance = "2:3"},
    {0},
    {.categorical = "1", .id = "2", .missing_values = "-9,x", .sheet = "2"},
    {.columns = "1-2,a", .missing = MISSING_ERROR, .orient = ORIENT_INDEX},
    {.header = HEADER_YES, .ignore = "[1]", .decimal = ",", .orient = ORIENT_COLUMNS},
    {.header = HEADER_NO, .delimiter = "space", .encoding = "utf-8"},
};

void require(bool holds, const char *condition) {
    if (!holds) {
        fprintf(stderr, "Not true: %s\n", condition);
        abort();
    }
}

static bool is_utf8(Bytes text) {
    return utf8_valid_size(text) == text.size;
}

static void check_texts(const TextList *list) {
    for (size_t i = 0; i < list->count; i++)
        REQUIRE(is_utf8(text_list_bytes(list, i)));
}

void check_error(const Error *error) {
    REQUIRE(error->kind >= ERROR_PARAMETER && error->kind <= ERROR_DATA);
    REQUIRE(error->code && error->detail[0]);
    REQUIRE(is_utf8(bytes_of(error->detail)) && is_utf8(bytes_of(error->column)));
}

static double cell_at(const Dataset *points, size_t at) {
    return dataset_cell(points, at / points->cols, at % points->cols);
}

static void check_table(const Table *table, const ReadOptions *options) {
    const Dataset *points = &table->points;
    size_t skipped = 0;
    for (size_t row = 0; table->skipped && row < table->rows; row++)
        skipped += table->skipped[row];
    REQUIRE(points->rows > 0 && points->rows + skipped == table->rows);
    REQUIRE(table->embeds_text || (points->cols > 0 && points->cols == table->columns.count));
    REQUIRE(table->ids.count == 0 || table->ids.count == table->rows);
    for (size_t i = 0; i < points->rows * points->cols; i++)
        REQUIRE(isfinite(cell_at(points, i)) ||
                (isnan(cell_at(points, i)) && (options->missing == MISSING_KEEP || points->typed)));
    for (size_t i = 0; table->truth && i < points->rows; i++)
        REQUIRE(table->truth[i] >= NO_CLASS && table->truth[i] < (int32_t)table->classes.count);
    check_texts(&table->columns);
    check_texts(&table->ignored_names);
    check_texts(&table->classes);
    check_texts(&table->ids);
}

static void check_prediction(const Table *table, Bytes data, ReadOptions options, Task *task) {
    json_t *stored = schema_to_json(&table->schema);
    Schema schema;
    Table again;
    options.decimal = table->detected.decimal == ',' ? "," : ".";
    REQUIRE(stored && schema_from_json(&schema, stored, &task->error));
    require(table_read_again(&again, data, &schema, &options, &FUZZ_LIMITS, task),
            task->error.detail);
    REQUIRE(again.points.rows == table->points.rows && again.points.cols == table->points.cols);
    for (size_t i = 0; i < again.points.rows * again.points.cols; i++)
        REQUIRE(cell_at(&again.points, i) == cell_at(&table->points, i) ||
                (isnan(cell_at(&again.points, i)) && isnan(cell_at(&table->points, i))));
    table_free(&again);
    schema_free(&schema);
    json_decref(stored);
}

void check_writer(const Table *table, Bytes data, const ReadOptions *options, Task *task) {
    int32_t *labels = calloc(table->rows, sizeof *labels);
    float *confidence = calloc(table->rows, sizeof *confidence);
    RowLabels rows = {table->rows, table->skipped, labels, .confidence = confidence};
    Sink sink;
    Buffer written = {0};
    sink_open_memory(&sink, &written);
    require(labeled_csv_write(&sink, data, options, &FUZZ_LIMITS, &rows, task), task->error.detail);
    REQUIRE(sink_finish(&sink, &task->error) && written.size > table->rows);
    free(written.data);
    free(confidence);
    free(labels);
}

/* As a profile does. */
static void check_all_columns(const Table *table, Bytes data, const ReadOptions *options,
                              Task *task) {
    Table all;
    require(table_read_all(&all, data, options, &FUZZ_LIMITS, task), task->error.detail);
    REQUIRE(all.rows == table->rows);
    table_free(&all);
}

void exercise(Bytes bytes, const char *content_type) {
    const ReadOptions *options = &OPTIONS[bytes.size % (sizeof OPTIONS / sizeof *OPTIONS)];
    Task task;
    task_init(&task, 1);
    Body body;
    Table table = {0};
    if (body_open(&body, bytes, content_type, &FUZZ_LIMITS, &task) &&
        table_read(&table, body.data, options, &FUZZ_LIMITS, &task)) {
        check_table(&table, options);
        check_prediction(&table, body.data, *options, &task);
        check_all_columns(&table, body.data, options, &task);
        check_writer(&table, body.data, options, &task);
    } else {
        check_error(&task.error);
    }
    check_texts(&body.names);
    check_texts(&body.values);
    for (size_t i = 0; i < task.warnings.count; i++)
        REQUIRE(is_utf8(bytes_of(task.warnings.items[i].detail)));
    table_free(&table);
    body_free(&body);
}

void exercise_after(const char *prefix, const uint8_t *data, size_t size) {
    Bytes start = bytes_of(prefix);
    char *whole = malloc(start.size + size);
    REQUIRE(whole != NULL);
    memcpy(mempcpy(whole, start.data, start.size), data, size);
    exercise((Bytes){whole, start.size + size}, NULL);
    free(whole);
}
