/* A JSON table whose items are rows: objects, arrays or single values. */
#include "api/read/json/layout.h"

static bool is_null(JsonScanner *json) {
    return json_peek(json) == 'n';
}

static bool visit_part(const Source *source, Part part, Visit *visit) {
    JsonTable *table = source->state;
    JsonScanner json = json_scanner(source->text.utf8, source->limits, visit->error);
    json.at = part.at;
    json.line = part.line;
    JsonItems rows = table->rows;
    Walk walk = {.paths = &table->paths, .cells = visit->row.cells};
    bool go_on = true;
    while (go_on && rows.count < part.rows && json_next(&json, &rows)) {
        size_t count;
        visit->row.line = json.line > 1 || !rows.close ? json.line : 0;
        json_begin_row(source, visit);
        go_on = (is_null(&json) ? json_skip(&json) : walk_value(&walk, &json, ROOT_PATH, &count)) &&
                json_end_row(source, visit);
    }
    walk_free(&walk);
    return go_on;
}

/* Whether the next value is an array of strings that are no numbers. */
static bool is_words(JsonScanner *json) {
    const Notation point = {.decimal = '.'};
    if (json_peek(json) != '[')
        return false;
    bool words = true;
    JsonItems items = json_enter(json);
    for (Cell cell; json_next(json, &items) && json_value(json, &cell);) {
        double value;
        words &= cell.form == CELL_STRING && cell_read((Cell){cell.raw, CELL_PLAIN}, &point,
                                                       &(Buffer){0}, &value) != VALUE_NUMBER;
    }
    return words && items.count > 0 && !json->failed;
}

static bool starts_with_header(const Source *source, JsonScanner json, JsonItems rows) {
    const JsonTable *table = source->state;
    if (table->named || rows.close == '}' || !json_next(&json, &rows) || json_peek(&json) != '[')
        return false;
    HeaderMode mode = source->options->header;
    return mode == HEADER_AUTO ? is_words(&json) : mode == HEADER_YES;
}

bool json_read_heads(JsonTable *table, JsonScanner *json) {
    Buffer scratch = {0};
    JsonItems items = json_enter(json);
    for (Cell name; json_next(json, &items) && json_value(json, &name);)
        json->failed |=
            !text_list_add(&table->paths.heads, cell_text(name, &scratch), json->error) ||
            !buffer_check(&scratch, json->error) ||
            !limit_columns(json->limits, items.count, json->error);
    buffer_free(&scratch);
    table->named = true;
    return !json->failed;
}

/* What the first row was, which the others must match. */
typedef struct {
    const char *kind;
    size_t count;
} Pattern;

static const char ARRAY[] = "an array", OBJECT[] = "an object", SINGLE[] = "a single value";

static bool learn_row(Walk *walk, JsonScanner *json, size_t row, Pattern *pattern) {
    if (is_null(json))
        return json_skip(json);
    char first = json_peek(json);
    Pattern found = {first == '[' ? ARRAY : first == '{' ? OBJECT : SINGLE, 0};
    if (!walk_value(walk, json, ROOT_PATH, &found.count))
        return false;
    if (!pattern->kind)
        *pattern = found;
    if (found.kind != pattern->kind)
        return json_refuse(json, "ragged_row",
                           "Row %zu is %s, but those before it are each %s. Make them all alike.",
                           row, found.kind, pattern->kind);
    return found.kind != ARRAY || found.count == pattern->count ||
           json_refuse(
               json, "ragged_row",
               "Row %zu has %zu value%s, but should have %zu. Write null for a missing one.", row,
               found.count, found.count == 1 ? "" : "s", pattern->count);
}

bool json_rows_open(Source *source, JsonScanner *json, JsonItems rows) {
    JsonTable *table = source->state;
    source->visit_part = visit_part;
    table->rows = rows;
    if (starts_with_header(source, *json, rows) &&
        !(json_next(json, &rows) && json_read_heads(table, json)))
        return false;
    Pattern pattern = {table->named ? ARRAY : NULL, table->paths.heads.count};
    Walk walk = {.paths = &table->paths};
    bool ok = true, keyed = rows.close == '}';
    while (ok && json_next(json, &rows))
        ok =
            (!keyed || json_label_row(table, source->rows, rows.key, json->error)) &&
            source_add_text_rows(source, keyed ? rows.key.raw.data - 1 : json->at, json->line, 1) &&
            learn_row(&walk, json, source->rows, &pattern);
    walk_free(&walk);
    table->named |= pattern.kind == OBJECT;
    return ok && !json->failed;
}
