#include "api/write/labels.h"

#include "api/write/resources.h"
#include "api/write/text.h"

RowLabels row_labels_of(const Result *result) {
    return (RowLabels){.rows = result->rows,
                       .skipped = result->skipped,
                       .labels = result->clustering.labels,
                       .confidence = result->clustering.confidence,
                       .numbers = result->clustering.numbers};
}

static void write_array(Sink *sink, const RowLabels *labels, bool confidence) {
    sink_char(sink, '[');
    for (size_t row = 0, point = 0; row < labels->rows && !sink->failed; row++) {
        sink_comma(sink, row);
        if (labels->skipped && labels->skipped[row])
            sink_text(sink, "null");
        else if (confidence)
            sink_fraction(sink, labels->confidence[point++]);
        else
            sink_integer(sink, row_labels_number(labels, point++));
    }
    sink_char(sink, ']');
}

void label_array_write(Sink *sink, const RowLabels *labels) {
    write_array(sink, labels, false);
}

void label_members_write(Sink *sink, const RowLabels *labels, const TextList *ids) {
    sink_text(sink, "\"labels\":");
    write_array(sink, labels, false);
    sink_text(sink, ",\"confidence\":");
    write_array(sink, labels, true);
    if (ids->count > 0) {
        sink_text(sink, ",\"ids\":");
        sink_json_texts(sink, ids);
    }
}

void names_array_write(Sink *sink, const Result *result) {
    sink_char(sink, '[');
    for (size_t number = 0, cluster = 0; cluster < result->names.count; number++) {
        sink_comma(sink, number);
        if (result_number_of(result, cluster) == number)
            sink_json_bytes(sink, text_list_bytes(&result->names, cluster++));
        else
            sink_text(sink, "null");
    }
    sink_char(sink, ']');
}

static void write_labels(Sink *sink, const Result *result, bool with_names) {
    RowLabels labels = row_labels_of(result);
    sink_char(sink, '{');
    label_members_write(sink, &labels, &result->ids);
    if (with_names) {
        sink_json_key(sink, "names");
        names_array_write(sink, result);
    }
    sink_text(sink, "}\n");
}

void labels_write(Sink *sink, const Result *result) {
    write_labels(sink, result, false);
}

void named_labels_write(Sink *sink, const Result *result) {
    write_labels(sink, result, true);
}
