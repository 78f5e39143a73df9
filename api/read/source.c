#include "api/read/source.h"

#include <math.h>
#include <stdio.h>

#include "api/read/arrow/arrow.h"
#include "api/read/csv/csv.h"
#include "api/read/edges/edges.h"
#include "api/read/formats.h"
#include "api/read/frame/rows.h"
#include "api/read/json/json.h"
#include "api/read/npy.h"
#include "api/read/parquet/folder.h"
#include "api/read/parquet/parquet.h"
#include "api/read/sparse/dense.h"
#include "api/read/sparse/market.h"
#include "api/read/sparse/npz.h"
#include "api/read/sparse/sparse.h"
#include "api/read/text/unicode.h"
#include "api/read/wrappers/zip.h"
#include "api/read/xlsx/xlsx.h"
#include "core/base/memory.h"

enum { PART_BYTES = 128 << 10 };

static bool decode_text(Source *source, Bytes data) {
    Task *task = source->task;
    if (!refuse_other_formats(data, &task->error) ||
        !text_decode(&source->text, data, option_given(source->options->encoding), &task->warnings,
                     &task->error))
        return false;
    snprintf(source->detected.encoding, sizeof source->detected.encoding, "%s",
             source->text.encoding);
    source->size = source->text.utf8.size;
    return text_trim(source->text.utf8).size > 0 ||
           FAIL(&task->error, ERROR_SYNTAX, "empty_body",
                "There is no data. Send a table, as in: curl --data-binary @table.csv");
}

static bool open_frame(Source *source, bool (*read)(Frame *, Bytes, Task *), Bytes data) {
    return read(&source->frame, data, source->task) && frame_open(source, &source->frame);
}

static bool open_zip(Source *source, Bytes data, Entries *entries) {
    ZipContents contents = zip_contents(data);
    if (contents == ZIP_SPARSE)
        return npz_open(entries, data, source->limits);
    return contents == ZIP_PARQUET ? open_frame(source, parquet_read_folder, data)
                                   : xlsx_open(source, data);
}

/* A sparse matrix opens `entries`, and any other format the source. */
static bool open_format(Source *source, Bytes data, Entries *entries) {
    if (source->options->frame)
        return frame_open(source, source->options->frame);
    if (is_parquet(data))
        return open_frame(source, parquet_read, data);
    if (is_arrow(data))
        return open_frame(source, arrow_read, data);
    if (is_npy(data))
        return npy_open(source, data);
    if (is_zip(data))
        return open_zip(source, data, entries);
    if (!decode_text(source, data))
        return false;
    if (is_market(source->text.utf8))
        return market_open(entries, source->text.utf8);
    return looks_like_json(source->text.utf8) ? json_open(source) : csv_open(source);
}

static bool check_shape(Source *source) {
    Error *error = &source->task->error;
    if (source->rows == 0 || source->width == 0)
        return FAIL(error, ERROR_DATA, "no_rows", "The table has no data %s.",
                    source->detected.header ? "rows below its column names" : "in it");
    return limit_columns(source->limits, source->width, error) &&
           limit_cells(source->limits, source->rows, source->width, source->size, error);
}

static void begin(Source *source, const ReadOptions *options, const Limits *limits, Task *task) {
    *source = (Source){.options = options,
                       .limits = limits,
                       .task = task,
                       .detected = {.encoding = "utf-8", .decimal = '.'},
                       .line_end = "\n",
                       .row_names = NO_COLUMN};
    frame_init(&source->frame, limits);
}

/* For a graph or a sparse matrix, the source starts again as a table that is made from the one that
 * was sent. */
static bool derive_table(Source *source, Entries *entries) {
    Source sent = *source;
    begin(source, sent.options, sent.limits, sent.task);
    bool is_matrix = entries->format != NULL, ok = is_matrix || check_shape(&sent);
    if (sent.options->input == INPUT_EDGES) {
        ok = ok &&
             (is_matrix ? edges_open_matrix(source, entries) : edges_open_table(source, &sent));
    } else {
        *entries = is_matrix ? *entries : entries_of_table(&sent);
        ok = ok && sparse_open(source, entries);
    }
    entries_close(entries);
    source_close(&sent);
    return ok;
}

bool source_open(Source *source, Bytes data, const ReadOptions *options, const Limits *limits,
                 Task *task) {
    begin(source, options, limits, task);
    Entries entries = {.task = task};
    bool ok = read_options_check(options, &task->error) &&
              limit_bytes(limits, data.size, &task->error) &&
              open_format(source, data.size ? data : bytes_of(""), &entries);
    source->detected.header = source->names.count > 0;
    bool follows_sparse = options->projection && options->projection->cols > 0;
    if (ok && (entries.format || follows_sparse || options->input == INPUT_EDGES))
        ok = derive_table(source, &entries);
    entries_close(&entries);
    return ok && check_shape(source);
}

void source_close(Source *source) {
    if (source->state)
        source->free_state(source->state);
    decoded_text_free(&source->text);
    frame_free(&source->frame);
    graph_free(&source->graph);
    projection_free(&source->projection);
    text_list_free(&source->names);
    buffer_free(&source->parts);
}

static Part *last_part(const Source *source) {
    size_t count = source_part_count(source);
    return count ? BUFFER_ITEMS(&source->parts, Part) + count - 1 : NULL;
}

bool source_add_text_rows(Source *source, const char *at, size_t line, size_t count) {
    Error *error = &source->task->error;
    Part *last = last_part(source);
    if (last && at - last->at < PART_BYTES) {
        last->rows += count;
    } else {
        Part part = {.at = at, .line = line, .first_row = source->rows, .rows = count};
        BUFFER_PUSH(&source->parts, part);
        if (!buffer_check(&source->parts, error) || !task_check(source->task))
            return false;
    }
    source->rows += count;
    return limit_rows(source->limits, source->rows, error);
}

bool source_add_rows(Source *source, size_t count, size_t size) {
    while (count > 0) {
        Part part = {.first_row = source->rows, .rows = size_min(count, PART_BYTES / size + 1)};
        BUFFER_PUSH(&source->parts, part);
        source->rows += part.rows;
        count -= part.rows;
    }
    return buffer_check(&source->parts, &source->task->error);
}

void source_drop_row(Source *source) {
    source->rows--;
    if (--last_part(source)->rows == 0)
        source->parts.size -= sizeof(Part);
}

bool source_visit(const Source *source, size_t first, size_t end, RowVisitor *visitor,
                  void *context, Error *error) {
    Visit visit = {.visitor = visitor, .context = context, .task = source->task, .error = error};
    error->kind = ERROR_NONE;
    bool go_on = NEW(visit.row.numbers, source->width, error) &&
                 (source->binary || NEW(visit.row.cells, source->width, error));
    for (size_t column = 0; go_on && column < source->width; column++)
        visit.row.numbers[column] = NAN;
    for (size_t i = first; go_on && i < end; i++) {
        Part part = BUFFER_ITEMS(&source->parts, Part)[i];
        visit.row.index = part.first_row;
        go_on = source->visit_part(source, part, &visit);
    }
    free(visit.row.cells);
    free(visit.row.numbers);
    if (error->kind == ERROR_NONE && task_canceled(source->task)) {
        /* Other threads may be visiting too, so the task's own error is left alone. */
        Task canceled = {.canceled = true};
        task_check(&canceled);
        *error = canceled.error;
    }
    return error->kind == ERROR_NONE;
}

Cell row_cell(const Source *source, const Row *row, size_t column, Spelling *spelling) {
    if (row->cells)
        return row->cells[column];
    if (source->cell_at)
        return source->cell_at(source, row, column, spelling);
    if (isnan(row->numbers[column]))
        return EMPTY_CELL;
    *spelling = number_spell(row->numbers[column], source->single);
    return (Cell){bytes_of(spelling->text), CELL_NUMBER};
}
