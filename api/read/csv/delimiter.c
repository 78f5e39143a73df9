/* Each candidate splits the first records. The right one gives rows of one length, whole numbers
 * rather than torn ones, and a row of names that fits. */
#include "api/read/csv/delimiter.h"

#include "api/read/text/unicode.h"

enum { MOST_BYTES = 4 << 20 };

/* An earlier one wins a tie. */
static const char CANDIDATES[] = "\t;|, ";

typedef struct {
    char delimiter;
    double regular; /* the share of rows that have the typical length */
    double score;
} Trial;

/* A comma, semicolon or pipe that does not stand inside a word. */
static bool has_loose_delimiter(Bytes text) {
    for (size_t i = 0; i < text.size; i++)
        if (bytes_hold(bytes_of(",;|"), text.data[i]) &&
            (i == 0 || i + 1 == text.size || is_digit(text.data[i - 1]) ||
             !is_letter(text.data[i + 1])))
            return true;
    return false;
}

/* Spaces occur in every kind of table, so they part cells only where nothing else seems to. */
static bool holds_other_delimiter(const CsvSample *sample, size_t row) {
    for (size_t column = 0; column < sample->rows[row].kept; column++) {
        SampleCell cell = sample_cell(sample, row, column);
        if (cell.looks >= LOOKS_DATE && cell.cell.form == CELL_PLAIN &&
            has_loose_delimiter(cell.cell.raw))
            return true;
    }
    return false;
}

/* A cell such as `"a","b` was cut out of cells that are quoted between other delimiters. */
static bool tears_quotes(const CsvSample *sample, size_t row) {
    for (size_t column = 0; column < sample->rows[row].kept; column++) {
        Cell cell = sample_cell(sample, row, column).cell;
        for (const char *other = CANDIDATES; cell.form == CELL_PLAIN && *other != ' '; other++)
            if ((bytes_start(cell.raw, "\"") && bytes_find(cell.raw, (char[]){'"', *other, 0})) ||
                (bytes_finish(cell.raw, "\"") &&
                 bytes_find(cell.raw, (char[]){'"', *other, '"', 0})))
                return true;
    }
    return false;
}

static Trial judge(const CsvSample *sample, char delimiter) {
    size_t regular = 0, bytes = 0, value_bytes = 0;
    bool names = false;
    for (size_t row = 0; row < sample->row_count; row++) {
        const SampleRow *it = &sample->rows[row];
        bool fits = sample_row_fits(sample, row) && !tears_quotes(sample, row) &&
                    (delimiter != ' ' || !holds_other_delimiter(sample, row));
        names |= fits && regular == 0 && it->numbers == 0 && it->words > 1;
        regular += fits;
        for (size_t column = 0; column < it->kept; column++) {
            SampleCell cell = sample_cell(sample, row, column);
            bytes += cell.cell.raw.size + 1;
            value_bytes += fits && cell.looks == LOOKS_NUMBER ? cell.cell.raw.size + 1 : 0;
        }
    }
    if (sample->count < 2 || regular == 0)
        return (Trial){0};
    double share = (double)regular / (double)sample->row_count;
    return (Trial){delimiter, share, share + (double)value_bytes / (double)bytes + 0.5 * names};
}

static bool starts_with_several_cells(CsvReader lines, char rival) {
    Cell line;
    CsvRecord record = {.cells = &line, .capacity = 1};
    return csv_seek(&lines) && csv_split(&lines, &record) && line.form == CELL_PLAIN &&
           bytes_hold(text_trim(line.raw), rival) && cell_looks(line) != LOOKS_NUMBER;
}

/* One name above lines such as "1,5" is one column with decimal commas. */
static bool is_one_column(const CsvSample *lines) {
    if (lines->count != 1 || lines->row_count < 2 || lines->rows[0].words != 1)
        return false;

    for (size_t row = 1; row < lines->row_count; row++)
        if (lines->rows[row].words > 0)
            return false;
    return true;
}

static bool has_bare_comma(const CsvSample *lines) {
    for (size_t row = 0; row < lines->row_count; row++) {
        SampleCell cell = sample_cell(lines, row, 0);
        if (cell.looks == LOOKS_NUMBER && cell.cell.form == CELL_PLAIN &&
            bytes_hold(cell.cell.raw, ','))
            return true;
    }
    return false;
}

/* Without a name, only a line such as "1,05" among others like it betrays one column. */
static bool has_only_decimals(const CsvSample *lines) {
    bool leading_zero = false;
    for (size_t row = 0; row < lines->row_count; row++) {
        Bytes line = text_trim(sample_cell(lines, row, 0).cell.raw);
        const char *zero = bytes_find(line, ",0");
        if (lines->rows[row].numbers != 1 || lines->rows[row].count != 1 || bytes_hold(line, '.') ||
            memchr(line.data, ',', line.size) != memrchr(line.data, ',', line.size))
            return false;
        leading_zero |= zero && zero + 2 < bytes_end(line);
    }
    return leading_zero;
}

static bool consider_one_column(Trial *best, CsvReader reader, CsvSample *lines, Task *task) {
    reader.delimiter = ';';
    char rival = best->delimiter ? best->delimiter : ',';
    if (starts_with_several_cells(reader, rival))
        return true;
    if (!csv_sample_take(lines, reader, 1, &task->error))
        return false;
    if (!is_one_column(lines) && !has_only_decimals(lines))
        return true;
    if (best->regular * (double)lines->row_count + 1.5 > (double)lines->row_count)
        warnings_add(&task->warnings, "delimiter_guessed",
                     "Each line was read as one number. If it holds several, set `delimiter=%s`.",
                     rival == ',' ? "comma" : "space");
    best->delimiter = has_bare_comma(lines) ? ';' : ',';
    return true;
}

bool delimiter_detect(CsvReader *reader, CsvSample *sample, size_t most_cells, Task *task) {
    Bytes start = bytes_first(bytes_between(reader->at, reader->end), MOST_BYTES);
    CsvReader trying = *reader;
    trying.end = bytes_end(start);
    Trial best = {0};
    for (const char *candidate = CANDIDATES; *candidate; candidate++) {
        if (!bytes_hold(start, *candidate))
            continue;
        trying.delimiter = *candidate;
        if (!csv_sample_take(sample, trying, most_cells, &task->error))
            return false;
        Trial trial = judge(sample, *candidate);
        /* Spaces split at tabs too, so they must do better than tabs at what tabs are for. */
        bool only_tears =
            *candidate == ' ' && best.delimiter == '\t' && trial.regular <= best.regular;
        if (trial.score > best.score && !only_tears)
            best = trial;
    }
    bool inside_numbers = !best.delimiter || best.delimiter == ',' || best.delimiter == ' ';
    if (inside_numbers && !consider_one_column(&best, trying, sample, task))
        return false;
    reader->delimiter = best.delimiter ? best.delimiter : ',';
    return true;
}
