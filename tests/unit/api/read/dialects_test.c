/* Random tables, written in random dialects, read back equal. DIALECT_TRIALS sets how many. */
#include <stdlib.h>

#include "api/read/csv/records.h"
#include "api/read/text/unicode.h"
#include "api/write/labeled_csv.h"
#include "tests/unit/support/test.h"

enum { MOST_ROWS = 40, MOST_COLUMNS = 6 };

#define PICK(random, choices) (choices)[random_below(random, sizeof(choices) / sizeof *(choices))]

typedef struct {
    char delimiter, decimal;
    const char *line_end, *encoding, *thousands, *minus, *missing;
    bool marked, header, title, sep_line, quote_all, padded, trailing, blank_lines, last_line_end;
    size_t rows, cols, text_column; /* the text stands before this column of numbers, if any */
} Dialect;

static bool one_in(Random *random, size_t count) {
    return random_below(random, count) == 0;
}

static Dialect random_dialect(Random *random) {
    static const char DELIMITERS[] = {',', ';', '\t', '|', ' '};
    static const char *const LINE_ENDS[] = {"\n", "\r\n", "\r"}, *const MINUSES[] = {"-", "-", "−"};
    static const char *const ENCODINGS[] = {"utf-8", "utf-8", "utf-16le", "utf-16be",
                                            "windows-1252"};
    static const char *const MISSING[] = {"", "NA", "NaN", "null", "?", "#N/A"};
    Dialect dialect = {0};
    dialect.delimiter = PICK(random, DELIMITERS);
    dialect.decimal = one_in(random, 3) ? ',' : '.';
    dialect.line_end = PICK(random, LINE_ENDS);
    dialect.encoding = PICK(random, ENCODINGS);
    bool unicode = dialect.encoding[0] == 'u';
    const char *separators[] = {"", "", "\u00A0", "'", dialect.decimal == ',' ? "." : ","};
    dialect.thousands = PICK(random, separators);
    dialect.minus = unicode ? PICK(random, MINUSES) : "-";
    dialect.missing = PICK(random, MISSING);
    dialect.marked = unicode && one_in(random, 2);
    dialect.header = !one_in(random, 4);
    dialect.title = dialect.header && one_in(random, 4);
    dialect.sep_line = one_in(random, 8);
    dialect.quote_all = one_in(random, 6);
    dialect.padded = one_in(random, 4);
    dialect.trailing = one_in(random, 6);
    dialect.blank_lines = one_in(random, 4);
    dialect.last_line_end = !one_in(random, 4);
    dialect.rows = 4 + random_below(random, MOST_ROWS - 3);
    dialect.cols = 2 + random_below(random, MOST_COLUMNS - 1);
    dialect.text_column = random_below(random, 2 * dialect.cols);
    return dialect;
}

static void add_cell(Buffer *csv, const Dialect *dialect, Bytes text, bool last) {
    bool spaced = dialect->delimiter == ' ';
    if (dialect->quote_all || bytes_hold(text, dialect->delimiter) || bytes_hold(text, '"') ||
        bytes_hold(text, '\n') || (spaced && text.size == 0))
        csv_add_quoted(csv, text);
    else
        buffer_add(csv, text);
    if (!last || dialect->trailing)
        buffer_format(csv, "%c%s", dialect->delimiter, dialect->padded ? " " : "");
    if (last)
        buffer_add(csv, bytes_of(dialect->line_end));
}

/* A number with two decimals, which no choice of marks makes ambiguous. */
static double add_number(Buffer *cell, const Dialect *dialect, Random *random) {
    size_t cents = random_below(random, one_in(random, 2) ? 10000 : 100000000);
    bool negative = one_in(random, 3);
    buffer_add(cell, bytes_of(negative ? dialect->minus : ""));
    if (cents >= 100000)
        buffer_format(cell, "%zu%s%03zu", cents / 100000, dialect->thousands, cents / 100 % 1000);
    else
        buffer_format(cell, "%zu", cents / 100);
    buffer_format(cell, "%c%02zu", dialect->decimal, cents % 100);
    return (negative ? -1 : 1) * (double)cents / 100;
}

static void add_heading(Buffer *csv, const Dialect *dialect) {
    static const char *const NAMES[MOST_COLUMNS] = {"größe", "b c", "d,e", "f;g", "h\"i", "j"};
    if (dialect->marked)
        buffer_add(csv, bytes_of(UTF8_MARK));
    if (dialect->sep_line)
        buffer_format(csv, "sep=%c%s", dialect->delimiter, dialect->line_end);
    if (dialect->title)
        buffer_format(csv, "# exported%sMeasurements%s%s", dialect->line_end, dialect->line_end,
                      dialect->line_end);
    for (size_t column = 0; dialect->header && column < dialect->cols; column++) {
        if (column == dialect->text_column)
            add_cell(csv, dialect, bytes_of("note"), false);
        add_cell(csv, dialect, bytes_of(NAMES[column]), column + 1 == dialect->cols);
    }
}

/* Writes the table, with NaN in `values` for a missing cell. */
static void write_table(Buffer *csv, const Dialect *dialect, double *values, Random *random) {
    static const char *const TEXTS[] = {"Köln",       "a, b", "c;d", "say \"hi\"",
                                        "two\nlines", "=1+1", "x|y", "New York"};
    Buffer cell = {0};
    add_heading(csv, dialect);
    for (size_t row = 0; row < dialect->rows; row++) {
        size_t gap = row % 4 == 3 ? random_below(random, 2 * dialect->cols) : SIZE_MAX;
        if (dialect->blank_lines && one_in(random, 5))
            buffer_add(csv, bytes_of(dialect->line_end));
        for (size_t column = 0; column < dialect->cols; column++) {
            if (column == dialect->text_column)
                add_cell(csv, dialect, bytes_of(PICK(random, TEXTS)), false);
            cell.size = 0;
            *values++ = column == gap ? NAN : add_number(&cell, dialect, random);
            add_cell(csv, dialect, column == gap ? bytes_of(dialect->missing) : buffer_bytes(&cell),
                     column + 1 == dialect->cols);
        }
    }
    csv->size -= dialect->last_line_end ? 0 : strlen(dialect->line_end);
    buffer_free(&cell);
}

static Buffer encode(Bytes text, const char *encoding) {
    Buffer encoded = {0};
    iconv_t converter;
    Error error;
    assert_true(converter_open(&converter, encoding, "utf-8", &error));
    assert_int_equal(converter_run(converter, text, &encoded), text.size);
    iconv_close(converter);
    return encoded;
}

static bool holds_values(const Table *table, const Dialect *dialect, const double *values) {
    if (table->rows != dialect->rows || table->points.cols != dialect->cols ||
        table->detected.header != dialect->header ||
        table->detected.delimiter != dialect->delimiter)
        return false;
    for (size_t row = 0, point = 0; row < dialect->rows; row++, values += dialect->cols) {
        bool skipped = table->skipped && table->skipped[row], gap = false;
        for (size_t column = 0; column < dialect->cols; column++) {
            gap |= isnan(values[column]);
            if (!skipped && dataset_cell(&table->points, point, column) != values[column])
                return false;
        }
        if (gap != skipped)
            return false;
        point += !skipped;
    }
    return true;
}

/* The labeled table, without its two new columns, must be the same table in the same dialect. */
static bool labeled_holds_values(const Table *table, Bytes data, const Dialect *dialect,
                                 const double *values, Task *task) {
    int32_t labels[MOST_ROWS] = {0};
    float confidence[MOST_ROWS] = {0.25F};
    Sink sink;
    Buffer written = {0};
    sink_open_memory(&sink, &written);
    Buffer added = {0};
    buffer_format(&added, "%zu-%zu", table->schema.table_width + 1, table->schema.table_width + 2);
    Table again = {0};
    bool same =
        labeled_csv_write(
            &sink, data, &(ReadOptions){0}, &DEFAULT_LIMITS,
            &(RowLabels){table->rows, table->skipped, labels, .confidence = confidence}, task) &&
        sink_finish(&sink, &task->error) &&
        table_read(&again, (Bytes){written.data, written.size},
                   &(ReadOptions){.ignore = added.data}, &DEFAULT_LIMITS, task) &&
        holds_values(&again, dialect, values) && again.detected.decimal == dialect->decimal;
    table_free(&again);
    buffer_free(&added);
    free(written.data);
    return same;
}

static void random_dialects_read_back_equal(void **state) {
    (void)state;
    const char *asked = getenv("DIALECT_TRIALS");
    for (uint64_t seed = 0; seed < (asked ? strtoull(asked, NULL, 10) : 1500); seed++) {
        Random random = {seed};
        Dialect dialect = random_dialect(&random);
        double values[MOST_ROWS * MOST_COLUMNS] = {0};
        Buffer csv = {0};
        write_table(&csv, &dialect, values, &random);
        Buffer encoded = encode(buffer_bytes(&csv), dialect.encoding);
        Task task;
        task_init(&task, 1);
        Table table;
        bool read =
            table_read(&table, buffer_bytes(&encoded), &(ReadOptions){0}, &DEFAULT_LIMITS, &task) &&
            holds_values(&table, &dialect, values);
        if (!read || !labeled_holds_values(&table, buffer_bytes(&encoded), &dialect, values, &task))
            fail_msg("Seed %d is misread%s. %s\n%.*s", (int)seed, read ? " once labeled" : "",
                     task.error.detail, (int)bytes_first(buffer_bytes(&csv), 600).size, csv.data);
        table_free(&table);
        buffer_free(&encoded);
        buffer_free(&csv);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_dialects_read_back_equal)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
