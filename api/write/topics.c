#include "api/write/topics.h"

#include "api/write/text.h"

static void write_keywords(Sink *sink, const Topics *topics, size_t topic) {
    sink_text(sink, ",\"keywords\":[");
    for (size_t i = 0; i < TOPIC_KEYWORDS; i++) {
        Bytes keyword = text_list_bytes(&topics->keywords, topic * TOPIC_KEYWORDS + i);
        if (keyword.size == 0)
            break;
        sink_comma(sink, i);
        sink_json_bytes(sink, keyword);
    }
    sink_char(sink, ']');
}

static void write_typical(Sink *sink, const Result *result, size_t topic) {
    const Topics *topics = &result->topics;
    size_t first = topic * TOPIC_TYPICAL;
    sink_text(sink, ",\"typical_texts\":[");
    for (size_t i = 0; i < TOPIC_TYPICAL && topics->typical[first + i] != NO_TYPICAL; i++) {
        sink_comma(sink, i);
        sink_format(sink, "{\"row\":%zu,\"text\":",
                    result_row_of(result, (size_t)topics->typical[first + i]) + 1);
        sink_json_bytes(sink, text_list_bytes(&topics->typical_texts, first + i));
        sink_char(sink, '}');
    }
    sink_char(sink, ']');
}

void topic_write(Sink *sink, const Result *result, size_t topic) {
    if (result->topics.count == 0)
        return;
    write_keywords(sink, &result->topics, topic);
    write_typical(sink, result, topic);
}

void encoder_write(Sink *sink, const Result *result) {
    const Embedder *embedder = &result->embedder;
    const TextList *encoder = &embedder->encoder;
    if (embedder->width == 0)
        return;
    sink_text(sink, ",\"encoder\":{\"name\":");
    sink_json_text(sink, encoder->count ? text_list_at(encoder, ENCODER_NAME) : "tf-idf");
    sink_json_key(sink, "digest");
    sink_json_text(sink, encoder->count ? text_list_at(encoder, ENCODER_DIGEST) : NULL);
    sink_json_count(sink, "dimensions", embedder->width);
    sink_char(sink, '}');
}
