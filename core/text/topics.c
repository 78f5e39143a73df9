#include "core/text/topics.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/text/characters.h"
#include "core/text/naming.h"
#include "core/text/words/sample.h"

enum { SAMPLED_BYTES = 2 << 20, BYTES_PER_BYTE = 40, BYTES_PER_TOPIC = 4096, TYPICAL_AMONG = 200 };

/* The topics in an order in which each is a range of leaves, and then of sampled texts. */
typedef struct {
    TopicTree tree;
    int32_t *parent;
    TextSample sample;
} Arrangement;

/* Leaves each range's `end` where its next part begins, which is its true end once all have. */
static bool order_leaves(TopicTree *tree, Error *error) {
    size_t *leaves;
    if (!NEW_ZEROED(leaves, tree->count, error))
        return false;
    for (size_t topic = tree->count; topic-- > 0;) {
        tree->ranges[topic].end = leaves[topic] == 0;
        leaves[topic] += leaves[topic] == 0;
        if (tree->parent[topic] != NO_BRANCH)
            leaves[tree->parent[topic]] += leaves[topic];
    }
    for (size_t topic = 0; topic < tree->count; topic++) {
        int32_t parent = tree->parent[topic];
        TextRange *above = parent == NO_BRANCH ? &tree->all : &tree->ranges[parent];
        tree->ranges[topic] = (TextRange){above->end, above->end + tree->ranges[topic].end};
        above->end += leaves[topic];
    }
    free(leaves);
    return true;
}

static TextRange texts_of(TextRange leaves, const TextSample *sample) {
    return (TextRange){sample->starts[leaves.first], sample->starts[leaves.end]};
}

static bool arrange(const TopicRows *rows, Arrangement *arranged, Error *error) {
    TopicTree *tree = &arranged->tree;
    uint32_t *leaf_of_row = NULL;
    bool ok = NEW(arranged->parent, rows->topics, error) &&
              NEW_ZEROED(tree->ranges, rows->topics, error) &&
              NEW(leaf_of_row, rows->texts->count, error);
    tree->count = rows->topics;
    tree->parent = arranged->parent;
    for (size_t topic = 0; ok && topic < rows->topics; topic++)
        arranged->parent[topic] = rows->parent ? rows->parent[topic] : NO_BRANCH;
    ok = ok && order_leaves(tree, error);
    for (size_t row = 0; ok && row < rows->texts->count; row++)
        leaf_of_row[row] =
            (uint32_t)tree->ranges[rows->topic_of_node[rows->node_of_row[row]]].first;
    ok = ok && text_sample(rows->texts, leaf_of_row, tree->all.end, PHRASE_BYTES_READ,
                           SAMPLED_BYTES, &arranged->sample, error);
    for (size_t topic = 0; ok && topic < rows->topics; topic++)
        tree->ranges[topic] = texts_of(tree->ranges[topic], &arranged->sample);
    if (ok)
        tree->all = texts_of(tree->all, &arranged->sample);
    free(leaf_of_row);
    return ok;
}

static const double *point_of(const TopicRows *rows, uint32_t row) {
    return matrix_row(rows->points, rows->node_of_row[row]);
}

/* Of `count` rows, those with distinct texts that lie nearest their mean. */
static void find_typical(const TopicRows *rows, const uint32_t *among, size_t count, double *mean,
                         int32_t *typical) {
    size_t cols = rows->points->cols;
    double distances[TYPICAL_AMONG];
    memset(mean, 0, cols * sizeof *mean);
    for (size_t i = 0; i < count; i++)
        for (size_t col = 0; col < cols; col++)
            mean[col] += point_of(rows, among[i])[col] * (1 / (double)count);
    for (size_t i = 0; i < count; i++)
        distances[i] = squared_distance(point_of(rows, among[i]), mean, cols);
    for (size_t rank = 0; rank < TOPIC_TYPICAL; rank++) {
        size_t best = 0;
        for (size_t i = 1; i < count; i++)
            best = distances[i] < distances[best] ? i : best;
        typical[rank] = count > 0 && distances[best] < INFINITY ? (int32_t)among[best] : NO_TYPICAL;
        for (size_t i = 0; typical[rank] != NO_TYPICAL && i < count; i++)
            if (bytes_equal(text_list_bytes(rows->texts, among[i]),
                            text_list_bytes(rows->texts, among[best])))
                distances[i] = INFINITY;
    }
}

static bool add_start(TextList *list, Bytes text, Error *error) {
    static const char MORE[] = "…";
    char start[TYPICAL_BYTES_MAX + 1];
    if (text.size <= TYPICAL_BYTES_MAX)
        return text_list_add(list, text, error);
    Bytes kept = first_characters(text, sizeof start - sizeof MORE);
    memcpy(start, kept.data, kept.size);
    return text_list_add(list, bytes_between(start, stpcpy(start + kept.size, MORE)), error);
}

static bool add_typical(const TopicRows *rows, const Arrangement *arranged, Topics *topics,
                        Task *task) {
    double *mean = NULL;
    bool ok = NEW(mean, rows->points->cols, &task->error) &&
              NEW(topics->typical, rows->topics * TOPIC_TYPICAL, &task->error);
    for (size_t topic = 0; ok && topic < rows->topics; topic++) {
        TextRange range = arranged->tree.ranges[topic];
        size_t size = range.end - range.first, count = size_min(size, TYPICAL_AMONG);
        uint32_t among[TYPICAL_AMONG];
        for (size_t i = 0; i < count; i++)
            among[i] = arranged->sample.texts[range.first + i * size / count];
        int32_t *typical = topics->typical + topic * TOPIC_TYPICAL;
        find_typical(rows, among, count, mean, typical);
        for (size_t rank = 0; ok && rank < TOPIC_TYPICAL; rank++)
            ok = task_check(task) && add_start(&topics->typical_texts,
                                               typical[rank] == NO_TYPICAL
                                                   ? bytes_of("")
                                                   : text_list_bytes(rows->texts, typical[rank]),
                                               &task->error);
    }
    free(mean);
    return ok;
}

static bool spell_keywords(const PhraseIndex *index, const TopicTree *tree, const Keyword *keywords,
                           TextList *spelled, Error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < tree->count * TOPIC_KEYWORDS; i++) {
        TextRange range = tree->ranges[i / TOPIC_KEYWORDS];
        ok = text_list_add(spelled,
                           keywords[i].count ? phrase_spelling(index, keywords[i].phrase, range)
                                             : bytes_of(""),
                           error);
    }
    return ok;
}

bool topics_describe(const TopicRows *rows, Topics *topics, Task *task) {
    *topics = (Topics){.count = rows->topics};
    Arrangement arranged = {0};
    const TopicTree *tree = &arranged.tree;
    PhraseIndex index = {0};
    Keyword *keywords = NULL;
    bool ok =
        arrange(rows, &arranged, &task->error) &&
        phrase_index_create(rows->texts, arranged.sample.texts, tree->all.end, &index, task) &&
        NEW_ZEROED(keywords, rows->topics * TOPIC_KEYWORDS, &task->error) &&
        keywords_find(&index, tree, keywords, task) &&
        spell_keywords(&index, tree, keywords, &topics->keywords, &task->error) &&
        topics_name(&index, tree, keywords, rows->shown, &topics->names, task) &&
        add_typical(rows, &arranged, topics, task);
    free(keywords);
    phrase_index_free(&index);
    text_sample_free(&arranged.sample);
    free(arranged.tree.ranges);
    free(arranged.parent);
    if (!ok)
        topics_free(topics);
    return ok;
}

size_t topics_memory(size_t rows, size_t text_bytes) {
    return rows * (SAMPLE_BYTES_PER_TEXT + sizeof(size_t)) +
           size_min(rows, 2048) * BYTES_PER_TOPIC +
           size_min(text_bytes, SAMPLED_BYTES) * BYTES_PER_BYTE;
}

void topics_free(Topics *topics) {
    text_list_free(&topics->names);
    text_list_free(&topics->keywords);
    free(topics->typical);
    text_list_free(&topics->typical_texts);
    *topics = (Topics){0};
}
