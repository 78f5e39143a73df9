#include "api/read/sparse/market.h"

#include <math.h>

#include "api/read/text/number.h"
#include "api/read/text/unicode.h"
#include "core/base/memory.h"

typedef struct {
    Bytes text, rest;
    Bytes line; /* what is left of the present one */
} Lines;

typedef struct {
    Lines lines; /* after the sizes */
    size_t count;
    bool pattern;
    int mirror; /* what an entry is multiplied by across the diagonal; 0 if all are listed */
} Market;

static bool is_blank(char byte) {
    return byte == ' ' || byte == '\t';
}

static Bytes take_word(Lines *lines) {
    const char *at = lines->line.data, *end = bytes_end(lines->line);
    while (at < end && is_blank(*at))
        at++;
    const char *start = at;
    while (at < end && !is_blank(*at))
        at++;
    lines->line = bytes_between(at, end);
    return bytes_between(start, at);
}

static void take_line(Lines *lines) {
    size_t size = 0;
    while (size < lines->rest.size && !is_line_end(lines->rest.data[size]))
        size++;
    lines->line = bytes_first(lines->rest, size);
    lines->rest = bytes_after(lines->rest, size_min(size + 1, lines->rest.size));
}

/* Passes comments and empty lines. False at the end of the text. */
static bool seek_data(Lines *lines) {
    while (lines->rest.size > 0) {
        take_line(lines);
        Bytes first = take_word(&(Lines){.line = lines->line});
        if (first.size > 0 && first.data[0] != '%')
            return true;
    }
    return false;
}

static bool refuse(const Lines *lines, const char *fault, Error *error) {
    size_t line = text_line_at(lines->text, lines->line.data);
    error_set(error, ERROR_SYNTAX, "invalid_sparse", "Line %zu of the Matrix Market file %s.", line,
              fault);
    error_locate(error, line, NULL, NULL);
    return false;
}

static bool take_index(Lines *lines, size_t count, size_t *index) {
    return text_to_count(take_word(lines), index) && (*index)-- > 0 && *index < count;
}

static bool take_value(Lines *lines, double *value) {
    Bytes word = take_word(lines);
    if (number_read(word, '.', value))
        return true;
    *value = NAN;
    return text_among(word, "nan|-nan");
}

typedef struct {
    size_t row, col;
    double value;
} Entry;

static bool take_entry(const Entries *entries, Lines *lines, Entry *entry) {
    const Market *market = entries->state;
    Error *error = &entries->task->error;
    if (!seek_data(lines))
        return refuse(lines, "is its last, but more entries were announced", error);
    if (!entries->dense && !(take_index(lines, entries->rows, &entry->row) &&
                             take_index(lines, entries->cols, &entry->col)))
        return refuse(lines, "names no row and column of the matrix, counted from 1", error);
    return ((market->pattern || take_value(lines, &entry->value)) && take_word(lines).size == 0) ||
           refuse(lines,
                  market->pattern ? "has more than a row and a column"
                                  : "does not end in one number",
                  error);
}

/* Whole columns start at the diagonal if they are mirrored, and below it if that holds zeros. */
static size_t first_row(const Market *market, size_t col) {
    return market->mirror ? col + (market->mirror < 0) : 0;
}

static bool visit(const Entries *entries, EntryVisitor *visitor, void *context) {
    const Market *market = entries->state;
    Lines lines = market->lines;
    Entry entry = {.row = first_row(market, 0), .value = 1};
    for (size_t i = 0; i < market->count; i++) {
        if (task_canceled(entries->task))
            return true;
        if (!take_entry(entries, &lines, &entry) ||
            !visitor(context, entry.row, entry.col, entry.value) ||
            (market->mirror && entry.row != entry.col &&
             !visitor(context, entry.col, entry.row, market->mirror * entry.value)))
            return false;
        if (++entry.row == entries->rows)
            entry.row = first_row(market, ++entry.col);
    }
    return !seek_data(&lines) ||
           refuse(&lines, "comes after all the entries that were announced", &entries->task->error);
}

static bool read_banner(Entries *entries, Market *market) {
    Lines *lines = &market->lines;
    take_line(lines);
    take_word(lines);
    Bytes object = take_word(lines), layout = take_word(lines), field = take_word(lines),
          symmetry = take_word(lines);
    entries->dense = text_among(layout, "array");
    market->pattern = text_among(field, "pattern");
    market->mirror = text_among(symmetry, "symmetric") - text_among(symmetry, "skew-symmetric");
    if (text_among(field, "complex"))
        return FAIL(&entries->task->error, ERROR_UNSUPPORTED, "unsupported_format",
                    "The Matrix Market file holds complex numbers. Send real ones.");
    return (text_among(object, "matrix") &&
            (entries->dense ? !market->pattern : text_among(layout, "coordinate")) &&
            (market->mirror || text_among(symmetry, "general"))) ||
           refuse(lines, "is not like \"%%MatrixMarket matrix coordinate real general\"",
                  &entries->task->error);
}

static bool read_sizes(Entries *entries, Market *market) {
    Lines *lines = &market->lines;
    Error *error = &entries->task->error;
    if (!seek_data(lines) || !text_to_count(take_word(lines), &entries->rows) ||
        !text_to_count(take_word(lines), &entries->cols) ||
        !(entries->dense || text_to_count(take_word(lines), &market->count)))
        return refuse(lines, "should give the numbers of rows, columns and entries", error);
    if (market->mirror && entries->rows != entries->cols)
        return refuse(lines, "gives a symmetric matrix that is not square", error);
    if (entries->dense)
        market->count = market->mirror
                            ? size_product(entries->rows, entries->rows + market->mirror) / 2
                            : size_product(entries->rows, entries->cols);
    return true;
}

bool is_market(Bytes text) {
    return text_among(bytes_first(text, strlen("%%MatrixMarket")), "%%matrixmarket");
}

bool market_open(Entries *entries, Bytes text) {
    Market *market;
    if (!NEW_ZEROED(market, 1, &entries->task->error))
        return false;
    *entries = (Entries){entries->task,   "mtx",          .size = text.size, .first_index = 1,
                         .state = market, .visit = visit, .free_state = free};
    market->lines = (Lines){text, text, text};
    return read_banner(entries, market) && read_sizes(entries, market);
}
