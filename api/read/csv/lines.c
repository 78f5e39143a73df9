#include "api/read/csv/lines.h"

#include "api/read/text/unicode.h"
#include "core/base/memory.h"

enum { LONGEST_HEADER = 24, MOST_NAME_WORDS = 2 };

typedef struct {
    const char *at, *end;
    size_t line;
    bool csv; /* it has a header, so a program wrote it, and quotes may span lines */
} Lines;

static Lines lines_of(Bytes text) {
    return (Lines){text.data, bytes_end(text), .line = 1};
}

static const char *line_end(const Lines *lines, const char *at) {
    while (at < lines->end && !is_line_end(*at))
        at++;
    return at;
}

static void pass_line(Lines *lines, const char *end) {
    lines->at = end + (bytes_start(bytes_between(end, lines->end), "\r\n") ? 2 : end < lines->end);
    lines->line++;
}

/* Passes empty lines. False at the end of the text. */
static bool seek_line(Lines *lines) {
    while (lines->at < lines->end) {
        const char *end = line_end(lines, lines->at);
        if (text_trim(bytes_between(lines->at, end)).size > 0)
            return true;
        pass_line(lines, end);
    }
    return false;
}

/* The quote that closes a cell at the end of a line, or NULL. */
static const char *closing_quote(const char *at, const char *end) {
    for (; (at = bytes_find(bytes_between(at, end), "\"")); at += 2)
        if (at + 1 == end || at[1] != '"')
            return at + 1 == end || is_line_end(at[1]) ? at : NULL;
    return NULL;
}

static Cell take_line(Lines *lines) {
    const char *at = lines->at, *end = line_end(lines, at);
    const char *quote = *at == '"' ? closing_quote(at + 1, lines->csv ? lines->end : end) : NULL;
    Cell cell = {bytes_between(at, end), CELL_PLAIN};
    if (quote) {
        cell = (Cell){bytes_between(at + 1, quote), CELL_QUOTED};
        lines->line += text_line_at(cell.raw, quote) - 1;
    }
    pass_line(lines, quote ? quote + 1 : end);
    return cell;
}

static bool is_name(Bytes text) {
    text = text_trim(text);
    size_t words = 1;
    for (size_t i = 0; i < text.size; i++)
        words += text.data[i] == ' ';
    return text.size > 0 && text.size <= LONGEST_HEADER && words <= MOST_NAME_WORDS &&
           !bytes_hold(bytes_of(".?!"), bytes_end(text)[-1]);
}

/* In prose a space follows a comma or a semicolon, and tabs and pipes are rare. */
static bool has_bare_delimiter(Bytes line) {
    for (size_t i = 0; i + 1 < line.size; i++) {
        char byte = line.data[i];
        if (byte == '\t' || byte == '|' ||
            ((byte == ',' || byte == ';') && line.data[i + 1] != ' '))
            return true;
    }
    return false;
}

/* Rows of one length are a table if they hold numbers, or names stand above them. */
static bool is_regular(const CsvSample *sample) {
    size_t fitting = 0, numeric = 0, names = 0;
    for (size_t row = 0; row < sample->row_count; row++) {
        fitting += sample_row_fits(sample, row);
        numeric +=
            sample->rows[row].numbers > 0 &&
            (sample->from.delimiter != ' ' || sample->rows[row].numbers >= sample->rows[row].words);
    }
    for (size_t column = 0; column < sample->count; column++)
        names += is_name(sample_cell(sample, 0, column).cell.raw);
    bool named = names == sample->count && sample->row_count > 2;
    return 2 * numeric >= sample->row_count ||
           (sample->count > 1 && named && 10 * fitting >= 9 * sample->row_count);
}

bool looks_like_lines(const Source *source, const CsvSample *sample) {
    size_t count = 0, prose = 0;
    Lines lines = lines_of(source->text.utf8);
    for (; count < SAMPLE_ROWS && seek_line(&lines); count++) {
        Cell cell = take_line(&lines);
        prose += cell_looks(cell) == LOOKS_WORD &&
                 (cell.form == CELL_QUOTED || !has_bare_delimiter(text_trim(cell.raw)));
    }
    return 2 * prose > count && (sample->row_count == 0 || !is_regular(sample));
}

static bool names_texts(Bytes name, const ReadOptions *options) {
    static const char WORDS[] = "text|comment|comments|message|review|feedback|description|answer|"
                                "response|question|title|body|subject|notes";
    const char *space = memrchr(name.data, ' ', name.size);
    return (options->text && bytes_are(name, options->text)) ||
           (space && text_among(bytes_between(space + 1, bytes_end(name)), WORDS));
}

/* A first line of two words is a name only if it says so, or the texts are much longer. */
static bool starts_with_header(Lines lines, const ReadOptions *options) {
    if (options->header != HEADER_AUTO)
        return options->header == HEADER_YES;
    Bytes first = text_trim(take_line(&lines).raw);
    size_t count = 0, bytes = 0;
    for (; count < SAMPLE_ROWS && seek_line(&lines); count++)
        bytes += take_line(&lines).raw.size;
    bool one_word = first.size > 0 && is_letter(first.data[0]) && !bytes_hold(first, ' ');
    return count > 0 && is_name(first) &&
           (one_word || names_texts(first, options) || 3 * first.size * count < bytes);
}

static bool visit_part(const Source *source, Part part, Visit *visit) {
    Lines lines = {part.at, bytes_end(source->text.utf8), part.line, source->names.count > 0};
    for (size_t row = 0; row < part.rows && seek_line(&lines); row++) {
        visit->row.line = lines.line;
        visit->row.cells[0] = take_line(&lines);
        if (!visit_row(visit))
            return false;
    }
    return true;
}

bool lines_open(Source *source) {
    Lines lines = lines_of(source->text.utf8);
    source->visit_part = visit_part;
    source->detected.delimiter = ',';
    source->width = 1;
    lines.csv = seek_line(&lines) && starts_with_header(lines, source->options);
    if (lines.csv && !text_list_add(&source->names, take_line(&lines).raw, &source->task->error))
        return false;
    size_t first_gap = 0;
    for (size_t next = lines.line; seek_line(&lines); next = lines.line) {
        if (lines.line > next && source->rows > 0 && !first_gap)
            first_gap = lines.line;
        if (!source_add_text_rows(source, lines.at, lines.line, 1))
            return false;
        take_line(&lines);
    }
    if (first_gap)
        warnings_add(&source->task->warnings, "empty_rows",
                     "Empty lines, as above line %zu, are not data and have no label.", first_gap);
    return true;
}
