#include "api/read/table.h"

#include "api/read/columns/reading.h"
#include "core/base/memory.h"

/* A margin or a trailing delimiter is no column to the user. */
static bool is_margin(const Reading *reading, size_t column) {
    const TextList *names = &reading->source.names;
    return strcmp(reading->columns[column].reason, "empty") == 0 && names->count > 0 &&
           text_trim(text_list_bytes(names, column)).size == 0;
}

static bool describe(Reading *reading, Table *table) {
    table->rows = reading->source.rows;
    table->detected = reading->source.detected;

    table->graph = reading->source.graph;
    reading->source.graph = (Graph){0};
    table->schema.projection = reading->source.projection;
    reading->source.projection = (Projection){0};
    table->ids = reading->ids;
    reading->ids = (TextList){0};
    for (size_t column = 0; column < reading->source.width; column++) {
        const char *reason = reading->columns[column].reason;
        if (reason && !is_margin(reading, column) &&
            !(text_list_add(&table->ignored_names, text_list_bytes(&reading->names.texts, column),
                            reading->error) &&
              text_list_add(&table->ignored_reasons, bytes_of(reason), reading->error)))
            return false;
    }
    return true;
}

/* Two slips with curl leave a text without any line end, and would otherwise get odd answers. */
static bool refuse_one_line(const Source *source, Error *error) {
    Bytes text = text_trim(source->text.utf8);
    const char *dot = memrchr(text.data, '.', text.size);
    if (dot &&
        text_among(bytes_between(dot + 1, bytes_end(text)), "csv|tsv|txt|json|jsonl|xlsx|npy|gz"))
        return FAIL(error, ERROR_SYNTAX, "file_name_sent",
                    "The data is only the name \"%s\". Put @ before it, as in: curl --data-binary "
                    "@table.csv",
                    excerpt(text).text);
    return FAIL(error, ERROR_SYNTAX, "line_ends_missing",
                "The data is one line without a line end, so it is no table. curl -d strips the "
                "line ends from a file: use curl --data-binary @table.csv instead.");
}

static bool finish(Reading *reading, Table *table, size_t *places, size_t expected_width, bool ok) {
    /* One row without a line end is fine for prediction, so its own faults are kept. */
    if (!ok && reading->source.one_line && reading->error->kind != ERROR_CANCELED &&
        (!reading->columns || reading->source.width > expected_width))
        refuse_one_line(&reading->source, reading->error);
    else if (!ok)
        blame_encoding(&reading->source.text, reading->error);
    free(places);
    reading_close(reading);
    if (!ok)
        table_free(table);
    return ok;
}

bool table_read(Table *table, Bytes data, const ReadOptions *options, const Limits *limits,
                Task *task) {
    *table = (Table){0};
    Reading reading;
    size_t *places = NULL;
    bool ok = reading_open(&reading, data, options, limits, task) &&
              (!reading.source.one_line || refuse_one_line(&reading.source, &task->error)) &&
              NEW(places, reading.source.width, &task->error) && assign_roles(&reading) &&
              find_notation(&reading, NULL) && fill_grid(&reading) && judge_columns(&reading) &&
              make_schema(&reading, &table->schema, places) && describe(&reading, table) &&
              make_points(&reading, &table->schema, places, table);
    return finish(&reading, table, places, 0, ok);
}

static bool read_like(Table *table, Bytes data, const Schema *schema, const ReadOptions *options,
                      const Limits *limits, Task *task) {
    *table = (Table){0};
    Reading reading;
    size_t *places = NULL;
    ReadOptions following = *options;
    following.projection = &schema->projection;
    bool ok = reading_open(&reading, data, &following, limits, task) &&
              NEW(places, schema->count, &task->error) &&
              assign_roles_like(&reading, schema, places) && find_notation(&reading, schema) &&
              fill_grid(&reading) && judge_columns(&reading) && describe(&reading, table) &&
              make_points(&reading, schema, places, table) &&
              (!schema->skips_zeros || skip_zero_rows(table, task));
    return finish(&reading, table, places, schema->table_width, ok);
}

bool table_read_like(Table *table, Bytes data, const Schema *schema, const ReadOptions *options,
                     const Limits *limits, Task *task) {
    ReadOptions unweighted = *options;
    unweighted.weight = NULL;
    unweighted.row_weights = NULL;
    return read_like(table, data, schema, &unweighted, limits, task);
}

bool table_read_again(Table *table, Bytes data, const Schema *schema, const ReadOptions *options,
                      const Limits *limits, Task *task) {
    bool ok = read_like(table, data, schema, options, limits, task) &&
              schema_copy(&table->schema, schema, &task->error);
    if (!ok)
        table_free(table);
    return ok;
}

bool table_read_all(Table *table, Bytes data, const ReadOptions *options, const Limits *limits,
                    Task *task) {
    *table = (Table){0};
    ReadOptions all = *options;
    all.missing = MISSING_KEEP;
    all.importance = NULL;
    all.row_weights = NULL;
    all.only_rows = (Bytes){0};
    size_t warned = task->warnings.count, *places = NULL;
    Reading reading;
    bool ok = reading_open(&reading, data, &all, limits, task);
    /* Not before, or a text might be parted into other rows and columns than the job's. */
    all.features = FEATURES_ALL;
    ok = ok && NEW(places, reading.source.width, &task->error) && assign_roles(&reading) &&
         find_notation(&reading, NULL) && assign_roles_to_all(&reading) && fill_grid(&reading) &&
         judge_columns(&reading) && make_schema(&reading, &table->schema, places) &&
         describe(&reading, table) && make_points(&reading, &table->schema, places, table);
    task->warnings.count = warned;
    return finish(&reading, table, places, 0, ok);
}

void table_free(Table *table) {
    free(table->skipped);
    graph_free(&table->graph);
    dataset_free(&table->points);
    text_list_free(&table->columns);
    schema_free(&table->schema);
    text_list_free(&table->ignored_names);
    text_list_free(&table->ignored_reasons);
    free(table->truth);
    text_list_free(&table->classes);
    text_list_free(&table->ids);
    text_list_free(&table->texts);
    text_list_free(&table->text_columns);
    *table = (Table){0};
}
