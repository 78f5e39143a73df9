/* Finds the table's decimal mark. A cell such as 1.5 or 1.234,5 fits one mark only, and votes for
 * it. A cell such as 1,234 fits both, and is read as the votes say. */
#include "api/read/columns/reading.h"

enum { ENOUGH_VOTES = 64, ENOUGH_ROWS = 64 };

typedef struct {
    const Reading *reading;
    bool commas_possible; /* the rest of the table could yet vote for the comma */
    size_t points, commas;
    char doubtful_mark; /* of the cell that fits both; a comma is the graver doubt */
    size_t doubtful_column;
    CellPlace doubtful;
    Buffer scratch;
} Poll;

/* Whether the text is a plain number whose mark cannot part thousands, as most are. */
static bool is_plain_fraction(Bytes text, char mark) {
    const char *first = (const char *)memchr(text.data, mark, text.size) + 1, *at = first;
    while (at < bytes_end(text) && is_digit(*at))
        at++;
    double value;
    return at - first != 3 && number_read(text, mark, &value);
}

static void poll_cell(Poll *poll, const Row *row, size_t column) {
    Bytes text = cell_text(row->cells[column], &poll->scratch);
    char mark = bytes_hold(text, ',') ? ',' : '.';
    if (!bytes_hold(text, mark))
        return;
    double value;
    bool plain = is_plain_fraction(text, mark);
    bool point = plain ? mark == '.' : number_read_formatted(text, '.', &value);
    bool comma = plain ? mark == ',' : number_read_formatted(text, ',', &value);
    poll->points += point && !comma;
    poll->commas += comma && !point;
    if (point && comma && poll->doubtful_mark != ',' && poll->doubtful_mark != mark) {
        poll->doubtful_mark = mark;
        poll->doubtful_column = column;
        poll->doubtful = place_in_row(&poll->reading->source, row, column);
    }
}

static bool poll_row(void *context, const Row *row) {
    Poll *poll = context;
    for (size_t column = 0; column < poll->reading->source.width; column++)
        if (role_reads_numbers(poll->reading->columns[column].role) &&
            row->cells[column].form != CELL_NUMBER)
            poll_cell(poll, row, column);
    if (poll->points + poll->commas >= ENOUGH_VOTES)
        return false;
    return row->index < ENOUGH_ROWS || poll->commas_possible || poll->doubtful_mark == ',';
}

/* Without votes, only the delimiter hints: a semicolon is there to leave the comma to numbers. */
static bool settle_doubt(Reading *reading, const Poll *poll) {
    char delimiter = reading->source.detected.delimiter;
    bool comma = poll->doubtful_mark == ',';
    if (comma && delimiter != ';' && delimiter != ',') {
        error_set(reading->error, ERROR_DATA, "ambiguous_number",
                  "The comma in \"%s\" (%s, column \"%s\") could mark decimals or thousands. Set "
                  "`decimal=comma` or `decimal=point`.",
                  poll->doubtful.text.text, poll->doubtful.where,
                  column_excerpt(reading, poll->doubtful_column).text);
        error_locate(reading->error, poll->doubtful.line,
                     column_name(reading, poll->doubtful_column), "decimal");
        return false;
    }
    bool decimal_comma = comma && delimiter == ';';
    reading->notation.decimal = decimal_comma ? ',' : '.';
    if (comma || delimiter == ';')
        warnings_add(&reading->task->warnings, "decimal_guessed",
                     "The mark in \"%s\" (%s) was read as %s. If that is wrong, set `decimal=%s`.",
                     poll->doubtful.text.text, poll->doubtful.where,
                     comma && !decimal_comma ? "parting thousands" : "a decimal mark",
                     decimal_comma ? "point" : "comma");
    return true;
}

/* An earlier table's mark does not make thousands of 1.234 in rows that come in another dialect. */
static bool fits_custom(char usual, char doubtful_mark, char delimiter) {
    return usual == doubtful_mark || (usual == ',') == (delimiter == ';');
}

static bool find_decimal(Reading *reading, char usual) {
    const Source *source = &reading->source;
    char delimiter = source->detected.delimiter;
    Poll poll = {.reading = reading,
                 .commas_possible = delimiter && delimiter != ',' &&
                                    (bytes_hold(source->text.utf8, ',') ||
                                     (delimiter == ';' && bytes_hold(source->text.utf8, '.')))};
    bool ok = source_visit(source, 0, source_part_count(source), poll_row, &poll, reading->error);
    buffer_free(&poll.scratch);
    if (poll.points + poll.commas > 0)
        reading->notation.decimal = poll.commas > poll.points ? ',' : '.';
    else if (poll.doubtful_mark && usual && fits_custom(usual, poll.doubtful_mark, delimiter))
        reading->notation.decimal = usual;
    else if (poll.doubtful_mark)
        return ok && settle_doubt(reading, &poll);
    return ok;
}

static bool read_missing_values(Reading *reading, const Schema *earlier) {
    TextList items = {0};
    bool ok = option_list(reading->source.options->missing_values, "missing_values", &items,
                          reading->error) &&
              (!earlier || text_list_add_all(&items, &earlier->missing_values, reading->error));
    for (size_t i = 0, number; ok && i < items.count; i++)
        ok = dictionary_add(&reading->notation.missing_values, text_list_bytes(&items, i), &number,
                            reading->error);
    text_list_free(&items);
    return ok;
}

bool find_notation(Reading *reading, const Schema *earlier) {
    char given = option_decimal(reading->source.options);
    reading->notation.decimal = given ? given : '.';
    bool ok =
        read_missing_values(reading, earlier) &&
        (given || reading->source.binary || find_decimal(reading, earlier ? earlier->decimal : 0));
    reading->source.detected.decimal = reading->notation.decimal;
    return ok;
}
