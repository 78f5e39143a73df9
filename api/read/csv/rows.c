#include "api/read/csv/rows.h"

#include <math.h>

#include "api/read/csv/sample.h"
#include "api/read/csv/stacked.h"
#include "api/read/csv/totals.h"
#include "api/read/text/unicode.h"
#include "core/base/memory.h"

enum { MOST_NOTES = 8 };

CsvReader csv_reader_at(const Source *source, const char *at, size_t line) {
    return (CsvReader){.at = at,
                       .end = bytes_end(source->text.utf8),
                       .line = line,
                       .delimiter = source->sheet ? ',' : source->detected.delimiter,
                       .sheet = source->sheet};
}

static bool refuse_open_quote(size_t line, Error *error) {
    error_set(error, ERROR_SYNTAX, "unclosed_quote",
              "A quote that opens on line %zu is never closed. Close it, or write a quote inside a "
              "quoted cell twice.",
              line);
    error_locate(error, line, NULL, NULL);
    return false;
}

static bool refuse_ragged(const Source *source, size_t line, size_t count, Error *error) {
    error_set(error, ERROR_SYNTAX, "ragged_row",
              "Line %zu has %zu cell%s, but the %s has %zu. %s, or set `delimiter` if it is not "
              "'%s'.",
              line, count, count == 1 ? "" : "s", source->names.count ? "header" : "first row",
              source->width,
              count > source->width ? "Put quotes around a cell that holds the delimiter"
                                    : "Give every row all its cells, empty or not",
              source->detected.delimiter == '\t'
                  ? "\\t"
                  : excerpt((Bytes){&source->detected.delimiter, 1}).text);
    error_locate(error, line, NULL, NULL);
    return false;
}

static bool visit_part(const Source *source, Part part, Visit *visit) {
    CsvReader reader = csv_reader_at(source, part.at, part.line);
    char decimal = source->sheet ? '.' : source->detected.decimal;
    CsvRecord record = {.cells = visit->row.cells,
                        .capacity = source->width,
                        .numbers = decimal == reader.delimiter ? NULL : visit->row.numbers,
                        .decimal = decimal};
    for (size_t row = 0; row < part.rows && csv_seek(&reader); row++) {
        visit->row.line = reader.line;
        if (!csv_split(&reader, &record))
            return refuse_open_quote(visit->row.line, visit->error);
        if (record.used > source->width ||
            (record.count + source->omitted < source->width && !source->sheet))
            return refuse_ragged(source, visit->row.line, record.count, visit->error);
        for (size_t column = record.count; column < source->width; column++) {
            record.cells[column] = EMPTY_CELL;
            visit->row.numbers[column] = NAN;
        }
        if (!visit_row(visit))
            return false;
    }
    return true;
}

/* The last rows of the table, where notes and totals stand. Row i is at i % MOST_NOTES. */
typedef struct {
    struct {
        const char *at;
        size_t line;
        bool gap;
    } rows[MOST_NOTES];
} Tail;

static void warn_of_table(const Source *source, size_t line) {
    warnings_add(
        &source->task->warnings, "table_follows",
        "Another table starts on %s %zu. Only the first was read, so send the other by itself.",
        line_word(source), line);
}

/* `second` is where another table is known to start, or NULL. */
static bool count_rows(Source *source, CsvReader *reader, const char *second, Tail *tail) {
    size_t first_bare = 0, gaps = 0;
    RowShape data = {0};
    const char *next_stretch = reader->at;
    while (csv_seek(reader)) {
        size_t line = reader->line, slot = source->rows % MOST_NOTES;
        if (source->rows == 0)
            data = row_shape(*reader);
        /* Where most rows have an empty line above them, that sets nothing apart. */
        if ((second && reader->at >= second) ||
            (reader->gap && 2 * ++gaps < source->rows && opens_table(*reader, data))) {
            warn_of_table(source, line);
            break;
        }
        bool bare = reader->bare_row || (reader->gap && source->width == 1);
        if (bare && source->rows > 0 && !first_bare)
            first_bare = line;
        tail->rows[slot].at = reader->at;
        tail->rows[slot].line = line;
        tail->rows[slot].gap = reader->gap;
        const char *at = reader->at;
        size_t passed = 0;
        if (at >= next_stretch && !(passed = csv_skip_stretch(reader, MOST_NOTES)))
            next_stretch = at + size_min(CSV_STRETCH_BYTES, (size_t)(reader->end - at));
        if (!source_add_text_rows(source, at, line, size_max(passed, 1)))
            return false;
        if (!passed && !csv_skip(reader))
            return refuse_open_quote(line, &source->task->error);
    }
    if (first_bare)
        warnings_add(&source->task->warnings, "empty_rows",
                     "Rows of empty cells, as above %s %zu, are not data and have no label.",
                     line_word(source), first_bare);
    return true;
}

typedef struct {
    Cell lead;          /* the first cell that is not empty */
    bool alone, padded; /* no other value follows it; delimiters do */
} Glimpse;

static Glimpse glimpse(const Source *source, const Tail *tail, size_t row) {
    enum { MARGIN = 8 };
    Cell cells[MARGIN];
    CsvReader reader = csv_reader_at(source, tail->rows[row % MOST_NOTES].at, 0);
    CsvRecord record = {.cells = cells, .capacity = MARGIN};
    csv_split(&reader, &record);
    for (size_t i = 0; i < size_min(record.count, MARGIN); i++)
        if (cells[i].raw.size > 0)
            return (Glimpse){cells[i], record.used == i + 1, record.count > 1 || source->sheet};
    return (Glimpse){.lead = EMPTY_CELL};
}

/* A note is a lone text below the table. An empty line sets it off, or it lacks the delimiters. */
static void drop_notes(Source *source, const Tail *tail) {
    size_t end = source->rows;
    for (size_t row = source->rows; row-- > 1 && source->rows - row < MOST_NOTES;) {
        Glimpse last = glimpse(source, tail, row);
        if (source->width == 1 || !last.alone || cell_looks(last.lead) != LOOKS_WORD)
            break;
        /* A row that lost its delimiters or was cut off is an error, and not a note. */
        bool prose = !is_digit(last.lead.raw.data[0]) && last.lead.raw.data[0] != '-';
        if (prose && (tail->rows[row % MOST_NOTES].gap || !last.padded))
            end = row;
    }
    if (end < source->rows)
        warnings_add(&source->task->warnings, "notes_skipped",
                     "The text from %s %zu on was taken for a note below the table.",
                     line_word(source), tail->rows[end % MOST_NOTES].line);
    while (source->rows > end)
        source_drop_row(source);
}

static bool is_named_total(const Source *source, const Tail *tail, size_t row) {
    Glimpse last = glimpse(source, tail, row);
    Bytes word = text_trim(last.lead.raw);
    word.size -= bytes_finish(word, ":");
    return !last.alone &&
           text_among(word, "total|totals|grand total|sum|summe|gesamt|totaal|totale|合計");
}

/* Among edges either sign alone may be chance: a node can be called "total". */
static bool find_total(Source *source, const Tail *tail) {
    bool named = source->ends_in_total = is_named_total(source, tail, source->rows - 1);
    bool in_doubt = source->options->input == INPUT_EDGES ? named : !named;
    return !in_doubt || last_row_adds_up(source, &source->ends_in_total);
}

bool csv_rows_open(Source *source, CsvReader *reader, const char *second) {
    source->visit_part = visit_part;
    Tail tail = {0};
    if (!count_rows(source, reader, second, &tail))
        return false;
    drop_notes(source, &tail);
    if (source->rows > 2 && !find_total(source, &tail))
        return false;
    if (source->ends_in_total)
        warnings_add(&source->task->warnings, "total_skipped",
                     "The totals on %s %zu were not clustered, and their label is null.",
                     line_word(source), tail.rows[(source->rows - 1) % MOST_NOTES].line);
    return true;
}
