#include "api/write/labeled_csv.h"

#include <math.h>

#include "api/read/columns/reading.h"
#include "api/read/csv/records.h"
#include "api/write/text.h"

enum { FLUSH_BYTES = 16 << 10 };

typedef struct {
    const Reading *reading;
    const RowLabels *labels;
    Sink *sink;
    char delimiter, decimal;
    size_t point; /* the next label */

    Buffer lines; /* in UTF-8, until they are flushed */
    Buffer scratch, defused, encoded;
    bool converts;
    iconv_t converter;
} Writer;

/* Whole lines are converted, so that no character is cut in two. */
static bool flush(Writer *writer) {
    Error *error = writer->reading->error;
    Bytes bytes = buffer_bytes(&writer->lines);
    if (writer->converts) {
        writer->encoded.size = 0;
        if (converter_run(writer->converter, bytes, &writer->encoded) < bytes.size)
            return buffer_check(&writer->encoded, error) &&
                   FAIL(error, ERROR_DATA, "invalid_encoding",
                        "The table cannot be written back as %s. Send it as UTF-8.",
                        writer->reading->source.detected.encoding);
        bytes = buffer_bytes(&writer->encoded);
    }
    sink_bytes(writer->sink, bytes.data, bytes.size);
    writer->lines.size = 0;
    return buffer_check(&writer->lines, error) && buffer_check(&writer->scratch, error) &&
           buffer_check(&writer->defused, error);
}

/* Delimiters other than ours count too, since a spreadsheet may split at its own. */
static bool needs_quotes(const Writer *writer, Bytes text) {
    for (size_t i = 0; i < text.size; i++) {
        char byte = text.data[i];
        if (byte == writer->delimiter || byte == '"' || byte == ';' || byte == '\t' ||
            is_line_end(byte) ||
            (byte == ',' && !(i + 1 < text.size && is_digit(text.data[i + 1]))))
            return true;
    }
    return (text.size == 0 && writer->delimiter == ' ') || bytes_start(text, "# ");
}

static void add_text(Writer *writer, Bytes text, bool quoted) {
    if (!writer->labels->is_verbatim && csv_is_formula(text, writer->decimal)) {
        writer->defused.size = 0;
        buffer_add_byte(&writer->defused, '\'');
        buffer_add(&writer->defused, text);
        text = buffer_bytes(&writer->defused);
    }
    if (quoted || needs_quotes(writer, text))
        csv_add_quoted(&writer->lines, text);
    else
        buffer_add(&writer->lines, text);
}

static void add_cell(Writer *writer, Cell cell) {
    bool quoted = cell.form == CELL_QUOTED && !writer->reading->source.sheet;
    if (cell.form == CELL_NUMBER)
        buffer_add(&writer->lines, cell.raw);
    else
        add_text(writer, cell_text(cell, &writer->scratch), quoted);
    buffer_add_byte(&writer->lines, writer->delimiter);
}

/* Ends a line with the two new cells. */
static void add_result(Writer *writer, Bytes cluster, Bytes confidence) {
    add_text(writer, cluster, false);
    buffer_add_byte(&writer->lines, writer->delimiter);
    add_text(writer, confidence, false);
    buffer_add(&writer->lines, bytes_of(writer->reading->source.line_end));
}

/* Four decimals without trailing zeros, as in the JSON. */
static Spelling spell_confidence(float confidence, char decimal) {
    Spelling spelling = number_spell(round((double)confidence * 1e4) / 1e4, false);
    char *point = strchr(spelling.text, '.');
    if (point)
        *point = decimal;
    return spelling;
}

static bool write_row(void *context, const Row *row) {
    Writer *writer = context;
    const Source *source = &writer->reading->source;
    const RowLabels *labels = writer->labels;
    for (size_t column = 0; column < source->width; column++) {
        Spelling spelling;
        add_cell(writer, row_cell(source, row, column, &spelling));
    }
    if (labels->skipped && labels->skipped[row->index]) {
        add_result(writer, bytes_of(""), bytes_of(""));
    } else {
        Spelling label = number_spell(row_labels_number(labels, writer->point), false);
        Spelling confidence =
            spell_confidence(labels->confidence[writer->point++], writer->decimal);
        add_result(writer, bytes_of(label.text), bytes_of(confidence.text));
    }
    return (writer->lines.size < FLUSH_BYTES || flush(writer)) && !writer->sink->failed;
}

/* Both new names get the same suffix, the first that no column of the user's has. */
static bool find_new_names(const Reading *reading, Buffer *cluster, Buffer *confidence) {
    for (size_t number = 1;; number++) {
        char suffix[32] = "";
        if (number > 1)
            snprintf(suffix, sizeof suffix, "_%zu", number);
        cluster->size = confidence->size = 0;
        buffer_format(cluster, "cluster%s", suffix);
        buffer_format(confidence, "confidence%s", suffix);
        size_t one, other;
        if (!buffer_check(cluster, reading->error) || !buffer_check(confidence, reading->error) ||
            !find_column(reading, buffer_bytes(cluster), &one) ||
            !find_column(reading, buffer_bytes(confidence), &other))
            return false;
        if (one == NO_COLUMN && other == NO_COLUMN)
            return true;
    }
}

static bool write_header(Writer *writer) {
    const Reading *reading = writer->reading;
    const Source *source = &reading->source;
    if (source->text.marked)
        buffer_add(&writer->lines, bytes_of(UTF8_MARK));
    if (source->sep_line)
        buffer_format(&writer->lines, "sep=%c%s", writer->delimiter, source->line_end);
    if (source->names.count == 0 && source->detected.delimiter)
        return true;
    const TextList *names = source->names.count ? &source->names : &reading->names.texts;
    for (size_t column = 0; column < source->width; column++)
        add_cell(writer, (Cell){text_list_bytes(names, column), CELL_PLAIN});
    Buffer cluster = {0}, confidence = {0};
    bool ok = find_new_names(reading, &cluster, &confidence);
    add_result(writer, buffer_bytes(&cluster), buffer_bytes(&confidence));
    buffer_free(&cluster);
    buffer_free(&confidence);
    return ok;
}

/* JSON's escapes can stand for characters that its own encoding lacks. */
static const char *charset(const Detected *detected) {
    return detected->delimiter ? detected->encoding : "utf-8";
}

static bool write_table(const Reading *reading, const RowLabels *labels, Sink *sink) {
    const Source *source = &reading->source;
    bool text_table = source->detected.delimiter != 0;
    Writer writer = {.reading = reading,
                     .labels = labels,
                     .sink = sink,
                     .delimiter = text_table ? source->detected.delimiter : ',',
                     .decimal = text_table ? reading->notation.decimal : '.',
                     .converts = strcmp(charset(&source->detected), "utf-8") != 0};
    if (source->rows != labels->rows)
        return FAIL(reading->error, ERROR_INTERNAL, "labels_mismatch",
                    "The table has %zu rows, but there are labels for %zu.", source->rows,
                    labels->rows);
    if (writer.converts &&
        !converter_open(&writer.converter, source->detected.encoding, "utf-8", reading->error))
        return false;
    bool ok =
        (labels->continues || write_header(&writer)) &&
        source_visit(source, 0, source_part_count(source), write_row, &writer, reading->error) &&
        flush(&writer);
    if (writer.converts)
        iconv_close(writer.converter);
    buffer_free(&writer.lines);
    buffer_free(&writer.scratch);
    buffer_free(&writer.defused);
    buffer_free(&writer.encoded);
    return ok;
}

bool labeled_csv_write(Sink *sink, Bytes data, const ReadOptions *options, const Limits *limits,
                       const RowLabels *labels, Task *task) {
    /* The first reading has given its warnings already. */
    size_t warnings = task->warnings.count;
    Reading reading;
    bool ok = reading_open(&reading, data, options, limits, task) && assign_roles(&reading) &&
              find_notation(&reading, NULL) && write_table(&reading, labels, sink);
    reading_close(&reading);
    task->warnings.count = warnings;
    return ok;
}
