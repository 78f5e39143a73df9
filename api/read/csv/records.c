#include "api/read/csv/records.h"

#include <endian.h>
#include <math.h>

#include "api/read/text/number.h"
#include "api/read/text/unicode.h"
#include "core/base/vectorized.h"

enum { DOS_END_OF_FILE = 0x1A, LOOKAHEAD_BYTES = 16 << 10 };

static inline uint64_t bytes_matching(uint64_t word, char byte) {
    const uint64_t ones = 0x0101010101010101U;
    uint64_t differences = word ^ (ones * (unsigned char)byte);
    return (differences - ones) & ~differences & (ones << 7);
}

/* The first line end or `one` or `other`, eight bytes at a time. */
static inline const char *find_stop(const char *at, const char *end, char one, char other) {
    for (uint64_t word; end - at >= 8; at += 8) {
        memcpy(&word, at, sizeof word);
        word = le64toh(word);
        uint64_t found = bytes_matching(word, one) | bytes_matching(word, other) |
                         bytes_matching(word, '\n') | bytes_matching(word, '\r');
        if (found)
            return at + __builtin_ctzll(found) / 8;
    }
    while (at < end && *at != one && *at != other && !is_line_end(*at))
        at++;
    return at;
}

/* Python on Windows can end a line with two returns and a feed. */
static inline void end_line(CsvReader *reader, const char *at) {
    Bytes rest = bytes_between(at, reader->end);
    size_t size = rest.size > 0;
    if (size && *at == '\r')
        size = bytes_start(rest, "\r\n") ? 2 : bytes_start(rest, "\r\r\n") ? 3 : 1;
    reader->at = at + size;
    reader->line++;
}

static inline const char *skip_spaces(const CsvReader *reader, const char *at) {
    while (at < reader->end && (*at == ' ' || (*at == '\t' && reader->delimiter != '\t')))
        at++;
    return at;
}

/* The end of a line that holds no value, or NULL. A lone "" is one: a column's missing value. */
static const char *empty_line_end(const CsvReader *reader, bool *delimited) {
    bool quotes = false;
    const char *at = reader->at;
    for (size_t size; at < reader->end && !is_line_end(*at); at += size) {
        Bytes rest = bytes_between(at, reader->end);
        uint32_t point;
        size = utf8_read(rest, &point);
        if (*at == reader->delimiter) {
            *delimited |= *at != ' ';
        } else if (bytes_start(rest, "\"\"") && !bytes_start(rest, "\"\"\"")) {
            quotes = true;
            size = 2;
        } else if (!size || !(is_padding(point) || point == DOS_END_OF_FILE)) {
            return NULL;
        }
    }
    return quotes && !*delimited ? NULL : at;
}

/* The end of a line such as |---|---|, which Markdown and SQL clients draw, or NULL. */
static const char *ruled_line_end(const CsvReader *reader) {
    const char *at = reader->at;
    while (at < reader->end && (*at == reader->delimiter || bytes_hold(bytes_of("-+=|: "), *at)))
        at++;
    Bytes line = bytes_between(reader->at, at);
    bool whole = at == reader->end || is_line_end(*at);
    return whole && (bytes_find(line, "---") || bytes_find(line, "===")) ? at : NULL;
}

/* The end of a comment, or NULL. "#N/A" and "#ff0000,1,2" are data. */
static const char *comment_end(const CsvReader *reader) {
    if (*reader->at != '#')
        return NULL;
    Bytes line = bytes_between(reader->at, find_stop(reader->at, reader->end, '\n', '\n'));
    bool spreadsheet_error =
        text_among(line, "#n/a|#nv|#name?") || (bytes_finish(line, "!") && !bytes_hold(line, ' '));
    bool comment = bytes_start(line, "# ") || !bytes_hold(line, reader->delimiter);
    return comment && !spreadsheet_error ? bytes_end(line) : NULL;
}

static inline bool starts_with_number(const CsvReader *reader) {
    const char *at = reader->at + (*reader->at == '-');
    return at < reader->end && is_digit(*at);
}

/* Apart from csv_seek, which then saves no registers for a row of numbers. */
__attribute__((noinline)) static bool pass_other_lines(CsvReader *reader) {
    while (reader->at < reader->end) {
        bool delimited = false;
        const char *end = empty_line_end(reader, &delimited);
        if (end) {
            reader->gap = true;
            reader->bare_row |= delimited;
            reader->comment = (Bytes){0};
        } else if ((end = comment_end(reader))) {
            reader->comment = bytes_between(reader->at, end);
        } else if (!(end = ruled_line_end(reader))) {
            return true;
        }
        end_line(reader, end);
    }
    return false;
}

bool csv_seek(CsvReader *reader) {
    reader->gap = reader->bare_row = false;
    reader->comment = (Bytes){0};
    return reader->at < reader->end && (starts_with_number(reader) || pass_other_lines(reader));
}

/* Where the cell ends if `quote` is its closing quote, or NULL if more of the cell follows. */
static const char *end_after_quote(const CsvReader *reader, const char *quote) {
    const char *at = skip_spaces(reader, quote + 1);
    bool ends = at == reader->end || is_line_end(*at) || *at == reader->delimiter;
    return ends || (reader->delimiter == ' ' && at > quote + 1) ? at : NULL;
}

typedef enum { QUOTE_CLOSED, QUOTE_LITERAL, QUOTE_OPEN } Quote;

/* A quote that closes in mid-cell was only a character, and swallows no delimiter or line. */
static Quote read_quoted(CsvReader *reader, const char **at, Cell *cell) {
    const char *inside = *at + 1, *quote;
    bool backslashes = false; /* R writes \" for a quote, unless told otherwise */
    for (const char *from = inside; (quote = memchr(from, '"', (size_t)(reader->end - from)));) {
        bool escaped = backslashes && quote[-1] == '\\';
        const char *end = escaped ? NULL : end_after_quote(reader, quote);
        if (end) {
            *cell = (Cell){bytes_between(inside, quote), CELL_QUOTED};
            if (!reader->sheet && find_stop(inside, quote, '\n', '\n') < quote)
                reader->line += text_line_at(cell->raw, quote) - 1;
            *at = end;
            return QUOTE_CLOSED;
        }
        bool doubled = !escaped && quote[1] == '"';
        if (!doubled && quote[-1] != '\\')
            return QUOTE_LITERAL;
        backslashes |= !doubled;
        from = quote + 1 + doubled;
    }
    return QUOTE_OPEN;
}

static inline bool ends_cell(const char *at, const char *end, char delimiter) {
    return at == end || *at == delimiter || is_line_end(*at);
}

/* Any cell. Is where it ends, or NULL for a quote that is never closed. */
static const char *read_cell(CsvReader *reader, const char *at, Cell *cell) {
    Quote quote = at < reader->end && *at == '"' ? read_quoted(reader, &at, cell) : QUOTE_LITERAL;
    if (quote != QUOTE_LITERAL)
        return quote == QUOTE_CLOSED ? at : NULL;
    char delimiter = reader->delimiter;
    const char *stop = find_stop(at, reader->end, delimiter, delimiter == ' ' ? '\t' : delimiter);
    *cell = (Cell){bytes_between(at, stop), reader->sheet ? CELL_NUMBER : CELL_PLAIN};
    return stop;
}

/* Splits the rest of a record, from the cell at `at`, after `count` that are not empty. */
__attribute__((noinline)) static bool split_from(CsvReader *reader, CsvRecord *record,
                                                 const char *at, size_t count) {
    const char *end = reader->end;
    char delimiter = reader->delimiter;
    size_t used = count;
    for (Cell spare;; at += delimiter != ' ') {
        at = skip_spaces(reader, at);
        if (delimiter == ' ' && ends_cell(at, end, delimiter))
            break;
        bool kept = count < record->capacity;
        Cell *cell = kept ? &record->cells[count] : &spare;
        double *number = kept && record->numbers ? &record->numbers[count] : NULL;
        const char *stop = number ? number_scan(at, end, record->decimal, number) : NULL;
        if (stop && ends_cell(stop, end, delimiter))
            *cell = (Cell){bytes_between(at, stop), reader->sheet ? CELL_NUMBER : CELL_PLAIN};
        else if (!(stop = read_cell(reader, at, cell)))
            return false;
        else if (number)
            *number = NAN;
        at = stop;
        count++;
        used = cell->raw.size ? count : used;
        if (at == end || is_line_end(*at))
            break;
    }
    record->count = count;
    record->used = used;
    end_line(reader, at);
    return true;
}

/* Most records are plain numbers throughout, and this loop does nothing but those. */
bool csv_split(CsvReader *reader, CsvRecord *record) {
    const char *at = reader->at;
    size_t count = 0;
    for (size_t most = record->numbers ? record->capacity : 0; count < most; count++) {
        const char *stop = number_scan(at, reader->end, record->decimal, &record->numbers[count]);
        if (!stop || stop == reader->end || (*stop != reader->delimiter && !is_line_end(*stop)))
            break;
        record->cells[count] =
            (Cell){bytes_between(at, stop), reader->sheet ? CELL_NUMBER : CELL_PLAIN};
        if (*stop != reader->delimiter) {
            record->count = record->used = count + 1;
            end_line(reader, stop);
            return true;
        }
        at = stop + 1;
    }
    return split_from(reader, record, at, count);
}

/* Moves `*next` to the first `byte` from the reader on, or at least up to `needed`. It looks ahead
 * only as far as the cache holds, so that a byte which never comes costs no pass over memory. */
static inline const char *find_next(const CsvReader *reader, const char **next, char byte,
                                    const char *needed) {
    if (!*next || *next < reader->at)
        *next = reader->at;
    while (*next < needed && **next != byte) {
        Bytes ahead = bytes_first(bytes_between(*next, reader->end), LOOKAHEAD_BYTES);
        const char *found = memchr(ahead.data, byte, ahead.size);
        *next = found ? found : bytes_end(ahead);
    }
    return *next < needed ? *next : needed;
}

bool csv_skip(CsvReader *reader) {
    const char *feed = find_next(reader, &reader->next_feed, '\n', reader->end);
    const char *end = find_next(reader, &reader->next_return, '\r', feed);
    if (find_next(reader, &reader->next_quote, '"', end) < end)
        return csv_split(reader, &(CsvRecord){0});
    end_line(reader, end);
    return true;
}

/* The line feeds in a stretch, or 0 unless all its lines end plainly and the next starts a number.
 * Reads two bytes past it. There is no branch, so that it vectorises. */
VECTORIZED static size_t count_plain_lines(const unsigned char *at) {
    enum { RUN = 128 }; /* whose feeds fit a byte */
    size_t feeds = 0;
    for (const unsigned char *end = at + CSV_STRETCH_BYTES; at < end; at += RUN) {
        unsigned char count = 0, odd = 0;
        for (size_t i = 0; i < RUN; i++) {
            unsigned char feed = at[i] == '\n', next = at[i + 1] - '0', after = at[i + 2] - '0';
            unsigned char number = (next < 10) | ((at[i + 1] == '-') & (after < 10));
            count += feed;
            odd |= (feed & !number) | (at[i] == '"') | ((at[i] == '\r') & (at[i + 1] != '\n'));
        }
        if (odd)
            return 0;
        feeds += count;
    }
    return feeds;
}

size_t csv_skip_stretch(CsvReader *reader, size_t spared) {
    if (reader->end - reader->at < CSV_STRETCH_BYTES + 2)
        return 0;
    size_t lines = count_plain_lines((const unsigned char *)reader->at);
    if (lines <= spared)
        return 0;
    const char *feed = reader->at + CSV_STRETCH_BYTES;
    for (size_t i = 0; i <= spared; i++)
        feed = memrchr(reader->at, '\n', (size_t)(feed - reader->at));
    reader->at = feed + 1;
    reader->line += lines - spared;
    return lines - spared;
}

void csv_add_quoted(Buffer *csv, Bytes text) {
    buffer_add_byte(csv, '"');
    for (const char *quote; (quote = bytes_find(text, "\""));) {
        buffer_add(csv, bytes_between(text.data, quote + 1));
        buffer_add_byte(csv, '"');
        text = bytes_between(quote + 1, bytes_end(text));
    }
    buffer_add(csv, text);
    buffer_add_byte(csv, '"');
}
