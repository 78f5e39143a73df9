/* The Siamese pairs in the user's row numbers. */
#include "api/write/resources.h"
#include "core/methods/row_pairs.h"

static void write_pair(Sink *sink, const Result *result, Pair pair) {
    sink_integer(sink, (int64_t)result_row_of(result, pair.anchor) + 1);
    sink_char(sink, ',');
    sink_integer(sink, (int64_t)result_row_of(result, pair.other) + 1);
}

static void write_array(Sink *sink, const Result *result, const Pair *pairs, size_t count) {
    sink_char(sink, '[');
    for (size_t i = 0; i < count && !sink->failed; i++) {
        sink_comma(sink, i);
        sink_char(sink, '[');
        write_pair(sink, result, pairs[i]);
        sink_char(sink, ']');
    }
    sink_char(sink, ']');
}

static void write_lines(Sink *sink, const Result *result, const Pair *pairs, size_t count,
                        const char *ending) {
    for (size_t i = 0; i < count && !sink->failed; i++) {
        write_pair(sink, result, pairs[i]);
        sink_text(sink, ending);
    }
}

bool pairs_write(Sink *sink, const Result *result, Format format, Task *task) {
    Pairs pairs;
    if (!pairs_of_clustering(&result->clustering, &pairs, task))
        return false;
    if (format == FORMAT_JSON) {
        sink_text(sink, "{\"positive\":");
        write_array(sink, result, pairs.positive, pairs.positive_count);
        sink_text(sink, ",\"negative\":");
        write_array(sink, result, pairs.negative, pairs.negative_count);
        sink_text(sink, "}\n");
    } else {
        sink_text(sink, "anchor,other,kind\n");
        write_lines(sink, result, pairs.positive, pairs.positive_count, ",positive\n");
        write_lines(sink, result, pairs.negative, pairs.negative_count, ",negative\n");
    }
    pairs_free(&pairs);
    return true;
}
