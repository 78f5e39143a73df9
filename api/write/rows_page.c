/* A page of rows, read again from the user's table. */
#include <float.h>
#include <math.h>

#include "api/read/columns/reading.h"
#include "api/result/view.h"
#include "api/write/resources.h"
#include "api/write/rows.h"
#include "api/write/text.h"

typedef struct {
    Sink *sink;
    const Result *result;
    Reading reading;
    Buffer scratch;
    size_t rows[ROWS_PER_REQUEST_MAX], count, written;
    size_t total; /* of the cluster */
} Page;

static bool check_page(const Result *result, RowPage wanted, Error *error) {
    size_t cluster;
    if (wanted.cluster != LABEL_NOISE &&
        !result_find_cluster(result, (size_t)wanted.cluster, "cluster", &cluster, error))
        return false;
    if (wanted.limit > ROWS_PER_REQUEST_MAX)
        return FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", "limit",
                              "`limit` must be at most %d. Use `offset` for the next page.",
                              ROWS_PER_REQUEST_MAX);
    return true;
}

static bool take_cluster_rows(Page *page, RowPage wanted, Error *error) {
    if (!check_page(page->result, wanted, error))
        return false;
    const Clustering *clustering = &page->result->clustering;
    size_t limit = wanted.limit ? wanted.limit : DEFAULT_PAGE_ROWS;
    for (size_t point = 0; point < clustering->rows; point++)
        if (clustering_number(clustering, clustering->labels[point]) == wanted.cluster &&
            page->total++ >= wanted.offset && page->count < limit)
            page->rows[page->count++] = result_row_of(page->result, point);
    return true;
}

static int compare_rows(const void *a, const void *b) {
    return (*(const size_t *)a > *(const size_t *)b) - (*(const size_t *)a < *(const size_t *)b);
}

/* In the table's order, and each once. */
static bool take_listed_rows(Page *page, const char *list, Error *error) {
    size_t listed[ROWS_PER_REQUEST_MAX], count;
    if (!row_list_read(page->result, list, listed, &count, error))
        return false;
    qsort(listed, count, sizeof *listed, compare_rows);
    for (size_t i = 0; i < count; i++)
        if (i == 0 || listed[i] != listed[i - 1])
            page->rows[page->count++] = listed[i];
    page->total = page->count;
    return true;
}

/* A postcode's zeros, a phone number's plus and a long key's digits would not survive as a number.
 */
static bool is_code(Bytes text) {
    size_t digits = 0;
    while (digits < text.size && is_digit(text.data[digits]))
        digits++;
    return bytes_start(text, "+") || digits > DBL_DIG || (digits > 1 && text.data[0] == '0');
}

static void write_cell(Page *page, Cell cell) {
    const Notation *notation = &page->reading.notation;
    double value = NAN;
    ValueKind kind = cell_read(cell, notation, &page->scratch, &value);
    Bytes text = cell_text(cell, &page->scratch);
    if (kind == VALUE_NUMBER && !is_code(text_trim(text)))
        sink_json_real(page->sink, value, DIGITS_EXACT);
    else if (text_is_missing(text_trim(text), notation))
        sink_text(page->sink, "null");
    else
        sink_json_bytes(page->sink, text);
}

static bool write_row(void *context, const Row *row) {
    Page *page = context;
    const Source *source = &page->reading.source;
    if (row->index != page->rows[page->written])
        return true;
    sink_text(page->sink, page->written ? ",\n" : "\n");
    row_begin(page->sink, page->result, row->index);
    sink_char(page->sink, '[');
    for (size_t column = 0; column < source->width; column++) {
        Spelling spelling;
        sink_comma(page->sink, column);
        write_cell(page, row_cell(source, row, column, &spelling));
    }
    sink_text(page->sink, "]}");
    return ++page->written < page->count;
}

static bool write_table_rows(Page *page, Error *error) {
    const Source *source = &page->reading.source;
    const Part *parts = BUFFER_ITEMS(&source->parts, Part);
    for (size_t i = 0; i < source_part_count(source) && page->written < page->count; i++)
        if (page->rows[page->written] < parts[i].first_row + parts[i].rows &&
            !source_visit(source, i, i + 1, write_row, page, error))
            return false;
    return buffer_check(&page->scratch, error);
}

/* The table of a graph lists edges, so its nodes have only their ids. */
static void write_nodes(Page *page) {
    for (size_t i = 0; i < page->count; i++) {
        sink_comma(page->sink, i);
        row_write(page->sink, page->result, page->rows[i]);
    }
}

static bool open_table(Page *page, const Upload *upload, Task *task) {
    Reading *reading = &page->reading;
    return reading_open(reading, upload->data, upload->options, upload->limits, task) &&
           assign_roles(reading) && find_notation(reading, NULL) &&
           (reading->source.rows == page->result->rows ||
            FAIL(&task->error, ERROR_INTERNAL, "labels_mismatch",
                 "The table has %zu rows, but there are labels for %zu.", reading->source.rows,
                 page->result->rows));
}

static void write_start(const Page *page, RowPage wanted) {
    Sink *sink = page->sink;
    sink_text(sink, "{\"columns\":");
    sink_json_texts(sink, &page->reading.names.texts);
    sink_json_count(sink, "total", page->total);
    sink_json_count(sink, "offset", wanted.offset);
    if (page->count > 0 && wanted.offset + page->count < page->total)
        sink_json_count(sink, "next_offset", wanted.offset + page->count);
    else
        sink_text(sink, ",\"next_offset\":null");
    sink_text(sink, ",\"rows\":[");
}

bool rows_page_write(Sink *sink, const Result *result, const Upload *upload, RowPage wanted,
                     Task *task) {
    Page page = {.sink = sink, .result = result};
    bool table = upload->options->input == INPUT_TABLE;
    bool ok = (wanted.list ? take_listed_rows(&page, wanted.list, &task->error)
                           : take_cluster_rows(&page, wanted, &task->error)) &&
              (!table || open_table(&page, upload, task));
    if (ok) {
        write_start(&page, wanted);
        if (table)
            ok = write_table_rows(&page, &task->error);
        else
            write_nodes(&page);
        sink_text(sink, "]}\n");
    }
    reading_close(&page.reading);
    buffer_free(&page.scratch);
    return ok;
}
