#include "api/text/stored.h"

/* Writes a count unless it is 0, which is what an absent one reads as. */
static size_t transfer_count(Transfer *transfer, const char *name, size_t count) {
    return transfer->writer && count == 0 ? 0 : transfer_whole(transfer, name, count);
}

static void transfer_statistics(Transfer *transfer, WordStatistics *statistics) {
    WHOLE("words.terms", statistics->terms);
    WHOLE("words.axes", statistics->axes);
    transfer_require(transfer, "words",
                     statistics->terms <= WORD_TERMS_MAX && statistics->axes <= WORD_AXES_MAX);
    ARRAY("words.hashes", TYPE_U64, statistics->hashes, statistics->terms);
    ARRAY("words.weights", TYPE_F32, statistics->weights, statistics->terms);
    ARRAY("words.along", TYPE_F32, statistics->along, statistics->terms * statistics->axes);
}

void transfer_embedder(Transfer *transfer, Embedder *embedder) {
    embedder->width = transfer_count(transfer, "text.width", embedder->width);
    if (embedder->width == 0)
        return;
    TEXTS("text.encoder", embedder->encoder);
    if (embedder->encoder.count == 0)
        transfer_statistics(transfer, &embedder->statistics);
    transfer_require(transfer, "text.encoder",
                     embedder->encoder.count == 0
                         ? embedder->width == word_statistics_width(&embedder->statistics)
                         : embedder->encoder.count == ENCODER_TEXTS);
}

void transfer_topics(Transfer *transfer, Topics *topics, const Clustering *clustering) {
    size_t count = topics->count = transfer_count(transfer, "topics.count", topics->count);
    size_t branches = cluster_tree_branches(&clustering->tree);
    if (count == 0)
        return;
    transfer_require(transfer, "topics", count == (branches ? branches : clustering->clusters));
    WHOLE("topics.use", topics->use);
    TEXTS("topics.names", topics->names);
    TEXTS("topics.keywords", topics->keywords);
    TEXTS("topics.texts", topics->typical_texts);
    ARRAY("topics.typical", TYPE_I32, topics->typical, count * TOPIC_TYPICAL);
    transfer_require(transfer, "topics",
                     topics->names.count == count &&
                         topics->keywords.count == count * TOPIC_KEYWORDS &&
                         topics->typical_texts.count == count * TOPIC_TYPICAL);
    transfer_require_below(transfer, "topics.typical", topics->typical, count * TOPIC_TYPICAL, 1,
                           clustering->rows);
}
