#include "api/write/rows.h"

#include <ctype.h>
#include <stdlib.h>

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

void row_write(Sink *sink, const Result *result, size_t row) {
    sink_format(sink, "{\"row\":%zu", row + 1);
    if (result->ids.count > 0) {
        sink_text(sink, ",\"id\":");
        sink_json_bytes(sink, text_list_bytes(&result->ids, row));
    }
    if (result_skipped(result, row)) {
        sink_text(sink, ",\"cluster\":null,\"confidence\":null,\"values\":null}");
        return;
    }
    size_t point = point_of_row(result, row);
    sink_format(sink, ",\"cluster\":%d,\"confidence\":", result->clustering.labels[point]);
    sink_fraction(sink, result->clustering.confidence[point]);
    sink_text(sink, ",\"values\":");
    sink_char(sink, '[');
    for (size_t col = 0; col < result->values.cols; col++) {
        sink_comma(sink, col);
        sink_json_real(sink, dataset_cell(&result->values, point, col), DIGITS_EXACT);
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

bool rows_write(Sink *sink, const Result *result, const char *list, Error *error) {
    size_t rows[ROWS_PER_REQUEST_MAX], count = 0;
    if (!list || !parse_list(list, result->rows, rows, &count))
        return FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", "rows",
                              "`rows` must list up to %d row numbers from 1 to %zu, with commas "
                              "between them.",
                              ROWS_PER_REQUEST_MAX, result->rows);
    sink_text(sink, "{\"columns\":");
    sink_json_texts(sink, &result->columns);
    sink_text(sink, ",\"rows\":[");
    for (size_t i = 0; i < count; i++) {
        sink_comma(sink, i);
        row_write(sink, result, rows[i]);
    }
    sink_text(sink, "]}\n");
    return true;
}
