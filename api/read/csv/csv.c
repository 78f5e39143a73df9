#include "api/read/csv/csv.h"

#include "api/read/csv/delimiter.h"
#include "api/read/csv/header.h"
#include "api/read/csv/lines.h"
#include "api/read/csv/lists.h"
#include "api/read/csv/rows.h"
#include "api/read/csv/stacked.h"
#include "api/read/text/unicode.h"
#include "core/base/memory.h"

static void note_line_end(Source *source) {
    Bytes text = source->text.utf8;
    const char *feed = bytes_find(text, "\n");
    source->one_line = !feed && !bytes_hold(text, '\r');
    if (feed && feed > text.data && feed[-1] == '\r')
        source->line_end = "\r\n";
    else if (!feed && !source->one_line)
        source->line_end = "\r";
}

/* Excel's "sep=;" line, which it may itself quote or pad when it saves the file again. */
static char read_sep_line(CsvReader *reader) {
    Bytes text = bytes_between(reader->at, reader->end);
    text = bytes_after(text, bytes_start(text, "\""));
    size_t size = strlen("sep=");
    if (text.size <= size || !text_among(bytes_first(text, size), "sep=") ||
        !is_delimiter(text.data[size]))
        return 0;
    reader->delimiter = text.data[size];
    return csv_skip(reader) ? reader->delimiter : 0;
}

static bool choose_delimiter(Source *source, CsvReader *reader, CsvSample *sample) {
    note_line_end(source);
    char declared = read_sep_line(reader), given = option_delimiter(source->options);
    source->sep_line = declared != 0;
    reader->delimiter = given ? given : declared;
    if (!reader->delimiter &&
        !delimiter_detect(reader, sample, source->limits->columns, source->task))
        return false;
    source->detected.delimiter = reader->delimiter;
    return true;
}

static bool add_names(Source *source, const CsvSample *sample, size_t row) {
    Error *error = &source->task->error;
    Buffer scratch = {0};
    bool ok = source->row_names == NO_COLUMN || text_list_add(&source->names, bytes_of(""), error);
    for (size_t column = 0; ok && source->names.count < source->width; column++)
        ok = text_list_add(&source->names,
                           cell_text(sample_cell(sample, row, column).cell, &scratch), error);
    ok = ok && buffer_check(&scratch, error);
    buffer_free(&scratch);
    return ok;
}

/* NumPy writes its header as a comment. */
static bool add_names_in_comment(Source *source, Bytes comment, CsvSample *sample) {
    CsvReader reader = csv_reader_at(source, comment.data + 1, 0);
    reader.end = bytes_end(comment);
    if (!csv_sample_take(sample, reader, source->width, &source->task->error))
        return false;
    bool names = sample->row_count == 1 && sample->rows[0].used == source->width &&
                 sample->rows[0].numbers == 0;
    return !names || add_names(source, sample, 0);
}

/* The header or the first row sets the width. Empty cells at its end count if values lie below. */
static size_t table_width(const CsvSample *sample, const Heading *heading) {
    const SampleRow *first = &sample->rows[heading->first];
    size_t width = size_max(first->used, 1) + heading->row_names;
    for (size_t row = heading->first_data; row < sample->row_count; row++)
        width = size_max(width, size_min(sample->rows[row].used, first->count));
    return width;
}

/* Some programs name columns that are to be filled in later, and write no cells for them. */
static void allow_short_rows(Source *source, const CsvSample *sample, const Heading *heading) {
    enum { FEWEST_ROWS = 3 };
    if (!heading->named || sample->count < 2 || sample->count >= source->width ||
        heading->first_data + FEWEST_ROWS > sample->row_count)
        return;
    source->omitted = source->width - sample->count;
    warnings_add(&source->task->warnings, "short_rows",
                 "The header has %zu names, but the rows have %zu cells. The cells were given to "
                 "the first names, and the others count as missing.",
                 source->width, sample->count);
}

static void warn_of_heading(const Source *source, const CsvSample *sample, const Heading *heading) {
    Warnings *warnings = &source->task->warnings;
    const char *unit = line_word(source);
    size_t line = sample->rows[heading->first].start.line;
    if (heading->first > 0)
        warnings_add(warnings, "title_skipped",
                     "The table starts on %s %zu. What is above it was taken for a title.", unit,
                     line);
    if (heading->guessed)
        warnings_add(warnings, "header_guessed",
                     "The numbers on %s %zu were taken for column names. If they are data, set "
                     "`header=false`.",
                     unit, line);
    if (heading->first_data > heading->first + 1)
        warnings_add(warnings, "units_skipped",
                     "The words on %s %zu, below the header, were taken for units and not as data.",
                     unit, sample->rows[heading->first + 1].start.line);
}

/* A list of edges is searched for its header later, by other signs. */
static HeaderMode header_mode(const ReadOptions *options) {
    return options->input == INPUT_EDGES && options->header == HEADER_AUTO ? HEADER_NO
                                                                           : options->header;
}

/* Sets the names and the width, and leaves the reader before the first data row. */
static bool read_heading(Source *source, CsvReader *reader, const char *second, CsvSample *sample) {
    Error *error = &source->task->error;
    CsvReader first_table = *reader;
    first_table.end = second ? second : reader->end;
    if (!csv_sample_take(sample, first_table, source->limits->columns, error))
        return false;
    if (sample->row_count == 0)
        return true;
    if (source->sheet)
        for (size_t row = 0; row < sample->row_count; row++)
            sample->width = size_max(sample->width, sample->rows[row].used);
    Heading heading;
    if (!limit_columns(source->limits, sample->width, error) ||
        !heading_find(&heading, sample, header_mode(source->options), error))
        return false;
    warn_of_heading(source, sample, &heading);
    if (!source->sheet) {
        source->width = table_width(sample, &heading);
        allow_short_rows(source, sample, &heading);
    }
    source->row_names = heading.row_names ? 0 : NO_COLUMN;
    if (!limit_columns(source->limits, source->width, error))
        return false;
    if (heading.named) {
        *reader = sample->rows[heading.first_data - 1].start;
        return csv_skip(reader) && add_names(source, sample, heading.first);
    }
    *reader = sample->rows[heading.first].start;
    return !reader->comment.size || header_mode(source->options) == HEADER_NO ||
           add_names_in_comment(source, reader->comment, sample);
}

static bool open_table(Source *source, CsvReader reader, CsvSample *sample) {
    const char *second = find_second_table(reader);
    if (!read_heading(source, &reader, second, sample))
        return false;
    reader.end = bytes_end(source->text.utf8);
    return csv_rows_open(source, &reader, second) && spread_lists(source);
}

/* Texts are looked for only where they would be clustered, and no delimiter is named. */
static bool may_be_lines(const Source *source) {
    const ReadOptions *options = source->options;
    return (options->features == FEATURES_ALL || (options->text && *options->text)) &&
           options->input == INPUT_TABLE && !option_delimiter(options) && !source->sep_line;
}

/* Collections of graphs, such as KONECT, start a list of edges with comments in percent signs. */
static void pass_percent_comments(CsvReader *reader) {
    for (const char *end; bytes_start(bytes_between(reader->at, reader->end), "% ") &&
                          (end = bytes_find(bytes_between(reader->at, reader->end), "\n"));
         reader->line++)
        reader->at = end + 1;
}

static bool open_text(Source *source, CsvReader reader, CsvSample *sample) {
    if (source->options->input == INPUT_EDGES)
        pass_percent_comments(&reader);
    if (!choose_delimiter(source, &reader, sample))
        return false;
    if (!may_be_lines(source))
        return open_table(source, reader, sample);
    if (!csv_sample_take(sample, reader, source->limits->columns, &source->task->error))
        return false;
    return looks_like_lines(source, sample) ? lines_open(source)
                                            : open_table(source, reader, sample);
}

bool csv_open(Source *source) {
    CsvSample *sample;
    if (!NEW_ZEROED(sample, 1, &source->task->error))
        return false;
    source->detected.format = source->sheet ? "xlsx" : "csv";
    CsvReader reader = csv_reader_at(source, source->text.utf8.data, 1);
    bool ok =
        source->sheet ? open_table(source, reader, sample) : open_text(source, reader, sample);
    csv_sample_free(sample);
    free(sample);
    return ok;
}
