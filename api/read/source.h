/* A table of any format, opened: its names and its size are known, and its rows can be visited any
 * number of times, by many threads at once. Each format's reader fills one of these. */
#pragma once

#include "api/read/frame/frame.h"
#include "api/read/table.h"
#include "api/read/text/cell.h"
#include "api/read/text/number.h"
#include "core/base/graph.h"
#include "core/space/sparse.h"

#define NO_COLUMN SIZE_MAX

typedef struct {
    Cell *cells;     /* NULL in a binary format */
    double *numbers; /* the values that the format came by on its way, and NaN for the others */
    size_t index;    /* among the data rows, from 0 */
    size_t line;     /* of the text or the sheet, from 1; 0 where lines do not tell rows apart */
    size_t batch;    /* of a frame */
} Row;

/* False stops the visit. A visitor that fails sets the error that the visit was given. */
typedef bool RowVisitor(void *context, const Row *row);

/* A run of rows that can be read without those before it. */
typedef struct {
    const char *at;
    size_t line, first_row, rows;
    size_t batch; /* of a frame */
} Part;

/* A visit under way. A format fills `row` and calls visit_row. */
typedef struct {
    Row row;
    RowVisitor *visitor;
    void *context;
    Task *task;
    Error *error;
} Visit;

typedef struct Source Source;
struct Source {
    const ReadOptions *options;
    const Limits *limits;
    Task *task;

    DecodedText text; /* for a sheet, its cells as CSV */
    Frame frame;      /* for a format of typed columns */
    size_t size;      /* of the text or the array */
    Detected detected;
    const char *line_end;
    bool sep_line; /* the text starts by naming its delimiter */
    bool one_line; /* CSV without any line end */
    bool sheet;    /* lines are the rows of a sheet */
    bool binary;   /* rows have no cells, and row_cell spells them */
    bool single;   /* their numbers were floats */

    TextList names; /* as written; none without a header */
    size_t width, rows;
    size_t omitted;     /* CSV: how many cells a row may leave off its end */
    size_t row_names;   /* the column that the format marks as naming the rows, or NO_COLUMN */
    bool ends_in_total; /* the last row sums up the others */
    Buffer parts;

    /* Whoever reads the rows may take these. */
    Graph graph;           /* with `input=edges`: among the rows that `only_rows` leaves */
    Projection projection; /* how a sparse matrix was reduced, unless the options said how */

    void *state; /* the format's own */
    bool (*visit_part)(const Source *source, Part part, Visit *visit);
    Cell (*cell_at)(const Source *source, const Row *row, size_t column, Spelling *spelling);
    /* May be NULL. The codes of a batch's cells, of which equal ones stand for equal cells; or
     * NULL. */
    const uint32_t *(*codes_at)(const Source *source, size_t batch, size_t column,
                                size_t *first_row);
    void (*free_state)(void *state);
};

/* Tells the format from the bytes. Borrows its arguments, and needs closing even if it fails. */
bool source_open(Source *source, Bytes data, const ReadOptions *options, const Limits *limits,
                 Task *task);
void source_close(Source *source);

static inline size_t source_part_count(const Source *source) {
    return BUFFER_COUNT(&source->parts, Part);
}

/* Visits the rows of the parts from `first` up to `end`. False if a fault or a cancellation, which
 * `error` then holds, cut it short; a visitor's wish to stop is no fault. */
bool source_visit(const Source *source, size_t first, size_t end, RowVisitor *visitor,
                  void *context, Error *error);

/* A cell of either kind of row. A number is spelled into `spelling`. */
Cell row_cell(const Source *source, const Row *row, size_t column, Spelling *spelling);

/* For a format's reader: counts `count` more data rows, the first of which starts `at`. */
bool source_add_text_rows(Source *source, const char *at, size_t line, size_t count);

/* For a format's reader: counts `count` data rows of `size` bytes each. */
bool source_add_rows(Source *source, size_t count, size_t size);

/* For a format's reader: takes back the last row. */
void source_drop_row(Source *source);

static inline bool visit_row(Visit *visit) {
    bool go_on = !task_canceled(visit->task) && visit->visitor(visit->context, &visit->row);
    visit->row.index++;
    return go_on;
}
