#include "api/write/rows.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "api/read/text/number.h"
#include "api/write/names_wording.h"
#include "api/write/resources.h"
#include "api/write/text.h"

/* Of a row that is not skipped. */
static size_t point_of_row(const Result *result, size_t row) {
    size_t low = 0, high = result->clustering.rows - 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (result_row_of(result, middle) < row)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

Bytes level_name(const Schema *schema, size_t col, size_t level) {
    const TextList *levels = schema_levels(schema, col);
    return levels && level < levels->count ? text_list_bytes(levels, level) : bytes_of("");
}

bool is_indicator(const Schema *schema, size_t col) {
    return !schema->typed && schema->columns[schema_column_of(schema, col)].categories.count > 0;
}

size_t shown_columns(const Result *result) {
    return result->values.cols - result->embedder.width;
}

void column_names_write(Sink *sink, const Result *result) {
    sink_char(sink, '[');
    for (size_t col = 0; col < shown_columns(result); col++) {
        sink_comma(sink, col);
        sink_json_bytes(sink, text_list_bytes(&result->columns, col));
    }
    sink_char(sink, ']');
}

void time_write(Sink *sink, double seconds) {
    Buffer text = {0};
    if (isfinite(seconds))
        word_time(&text, seconds, 'T');
    if (text.size > 0)
        sink_json_bytes(sink, buffer_bytes(&text));
    else
        sink_text(sink, "null");
    buffer_free(&text);
}

static void write_value(Sink *sink, const Result *result, size_t point, size_t col) {
    double cell = dataset_cell(&result->values, point, col);
    const TextList *levels = schema_levels(&result->schema, col);
    if (levels && is_level(cell, levels->count))
        sink_json_bytes(sink, text_list_bytes(levels, (size_t)cell));
    else if (dataset_kind(&result->values, col) == FEATURE_TIME)
        time_write(sink, cell);
    else if (result->values.singles && isfinite(cell))
        sink_text(sink, number_spell(cell, true).text);
    else
        sink_json_real(sink, cell, DIGITS_EXACT);
}

void row_begin(Sink *sink, const Result *result, size_t row) {
    sink_format(sink, "{\"row\":%zu", row + 1);
    if (result->ids.count > 0) {
        sink_text(sink, ",\"id\":");
        sink_json_bytes(sink, text_list_bytes(&result->ids, row));
    }
    if (result_skipped(result, row)) {
        sink_text(sink, ",\"cluster\":null,\"confidence\":null");
    } else {
        size_t point = point_of_row(result, row);
        sink_format(sink, ",\"cluster\":%d,\"confidence\":",
                    clustering_number(&result->clustering, result->clustering.labels[point]));
        sink_fraction(sink, result->clustering.confidence[point]);
    }
    sink_json_key(sink, "values");
}

void row_write(Sink *sink, const Result *result, size_t row) {
    row_begin(sink, result, row);
    if (result_skipped(result, row)) {
        sink_text(sink, "null}");
        return;
    }
    sink_char(sink, '[');
    for (size_t col = 0, point = point_of_row(result, row); col < shown_columns(result); col++) {
        sink_comma(sink, col);
        write_value(sink, result, point, col);
    }
    sink_text(sink, "]}");
}

static bool parse_list(const char *list, size_t most, size_t rows[ROWS_PER_REQUEST_MAX],
                       size_t *count) {
    for (char *end = NULL; isdigit((unsigned char)*list) && *count < ROWS_PER_REQUEST_MAX;
         list = end + 1) {
        size_t number = strtoull(list, &end, 10);
        if (number < 1 || number > most)
            return false;
        rows[(*count)++] = number - 1;
        if (*end != ',')
            return *end == '\0';
    }
    return false;
}

bool row_list_read(const Result *result, const char *list, size_t *rows, size_t *count,
                   Error *error) {
    *count = 0;
    return (list && parse_list(list, result->rows, rows, count)) ||
           FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", "rows",
                          "`rows` must list up to %d row numbers from 1 to %zu, with commas "
                          "between them.",
                          ROWS_PER_REQUEST_MAX, result->rows);
}

bool rows_write(Sink *sink, const Result *result, const char *list, Error *error) {
    size_t rows[ROWS_PER_REQUEST_MAX], count;
    if (!row_list_read(result, list, rows, &count, error))
        return false;
    sink_text(sink, "{\"columns\":");
    column_names_write(sink, result);
    sink_text(sink, ",\"rows\":[");
    for (size_t i = 0; i < count; i++) {
        sink_comma(sink, i);
        row_write(sink, result, rows[i]);
    }
    sink_text(sink, "]}\n");
    return true;
}
