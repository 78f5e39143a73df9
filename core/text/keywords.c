/* A phrase scores p log(p / q), where p is the share of the topic's texts that have it and q that
 * of other texts: half its siblings', half all the others'. A leaf weighs all its phrases, and a
 * topic with parts only the best of theirs. */
#include "core/text/keywords.h"

#include <math.h>
#include <strings.h>

#include "core/base/memory.h"

enum {
    SHORTLIST = 96,
    STEM_BYTES = 5,
    SIBLING_PRIOR = 20, /* siblings with fewer texts count for little */
};

static const double RARE = 0.004; /* being rarer than this elsewhere earns little more */

/* A phrase gives way to one that is n words longer if at most this share to the power of n of its
 * texts lack that. */
static const double LACKING = 0.55;

typedef struct {
    const PhraseIndex *index;
    const TopicTree *tree;
    Buffer *candidates; /* a topic: what its parts have handed up */
    uint32_t *seen;     /* a phrase: the last topic that weighed it, plus 1 */
    Keyword *chosen;    /* a topic: TOPIC_KEYWORDS of them; the last may have a count of 0 */
} Search;

static double size_of(TextRange range) {
    return (double)(range.end - range.first);
}

static Keyword weigh(const Search *search, size_t topic, uint32_t phrase) {
    const TopicTree *tree = search->tree;
    TextRange own = tree->ranges[topic];
    TextRange family =
        tree->parent[topic] == NO_BRANCH ? tree->all : tree->ranges[tree->parent[topic]];
    const size_t *starts = search->index->starts + phrase;
    double count = (double)phrase_count(search->index, phrase, own, NULL), size = size_of(own);
    double others = ((double)(starts[1] - starts[0]) - count) / (size_of(tree->all) - size + 1);
    double siblings = ((double)phrase_count(search->index, phrase, family, NULL) - count +
                       SIBLING_PRIOR * others) /
                      (size_of(family) - size + SIBLING_PRIOR);
    double share = count / size + RARE, sure_share = (count - 0.9) / size;
    return (Keyword){phrase, (uint32_t)count,
                     sure_share * log(share / ((siblings + others) / 2 + RARE)),
                     sure_share * log(share / (others + RARE))};
}

/* Phrases are numbered in the order of the sample, so ties do not hang on that of the rows. */
static int by_score(const void *left, const void *right) {
    const Keyword *a = left, *b = right;
    return a->score != b->score ? (a->score < b->score ? 1 : -1)
                                : (a->phrase > b->phrase) - (a->phrase < b->phrase);
}

static int by_merit(const void *left, const void *right) {
    const Keyword *a = left, *b = right;
    return a->merit != b->merit ? (a->merit < b->merit ? 1 : -1) : by_score(left, right);
}

static bool holds(const PhraseIndex *index, uint32_t longer, uint32_t phrase) {
    size_t length = index->phrases[phrase].length;
    for (size_t first = 0; first + length <= index->phrases[longer].length; first++) {
        size_t same = 0;
        while (same < length && phrase_words(index, longer)[first + same].word ==
                                    phrase_words(index, phrase)[same].word)
            same++;
        if (same == length)
            return true;
    }
    return false;
}

/* Words that differ only in their ends, such as "broke" and "broken", say the same. */
static bool are_akin(const WordPlace *a, const WordPlace *b) {
    size_t shorter = size_min(a->size, b->size), stem = size_max(STEM_BYTES, (3 * shorter + 3) / 4);
    return a->word == b->word ||
           (stem <= shorter && strncasecmp(a->written, b->written, stem) == 0);
}

KeywordOverlap keywords_overlap(const PhraseIndex *index, uint32_t phrase, const Keyword *keywords,
                                size_t count) {
    KeywordOverlap found = {0};
    for (size_t i = 0; i < index->phrases[phrase].length; i++) {
        const WordPlace *word = phrase_words(index, phrase) + i;
        bool old = false;
        for (size_t j = 0; j < count; j++)
            for (size_t k = 0; k < index->phrases[keywords[j].phrase].length; k++)
                old |= are_akin(word, phrase_words(index, keywords[j].phrase) + k);
        found.old += word->kind == WORD_CONTENT && old;
        found.fresh += word->kind == WORD_CONTENT && !old;
    }
    return found;
}

/* "exchange" becomes "exchange rate" if that is how it is mostly used. */
static Keyword lengthen(const PhraseIndex *index, Keyword seed, const Keyword *ranked,
                        size_t count) {
    Keyword best = seed;
    for (size_t i = 0; i < count; i++) {
        if (ranked[i].score <= 0 || ranked[i].count < 2 ||
            !holds(index, ranked[i].phrase, best.phrase))
            continue;
        uint32_t added =
            index->phrases[ranked[i].phrase].length - index->phrases[seed.phrase].length;
        if (ranked[i].count >= (1 - pow(LACKING, added)) * seed.count)
            best = ranked[i];
    }
    best.score = seed.score;
    return best;
}

static void choose(const PhraseIndex *index, const Keyword *ranked, size_t count, Keyword *chosen) {
    for (size_t i = 0, found = 0; i < count && found < TOPIC_KEYWORDS; i++) {
        bool tells =
            i == 0 || (ranked[i].score > 0 && (ranked[i].count > 1 || ranked[0].count == 1));
        if (tells && keywords_overlap(index, ranked[i].phrase, chosen, found).fresh > 0)
            chosen[found++] = lengthen(index, ranked[i], ranked, count);
    }
}

static void add_own_phrases(const Search *search, size_t topic) {
    const PhraseIndex *index = search->index;
    TextRange range = search->tree->ranges[topic];
    for (size_t item = PHRASE_WORDS_MAX * index->first_place[range.first];
         item < PHRASE_WORDS_MAX * index->first_place[range.end]; item++) {
        Keyword candidate = {.phrase = index->phrase_of[item]};
        if (candidate.phrase == NO_PHRASE)
            continue;
        const size_t *starts = index->starts + candidate.phrase;
        if (item % PHRASE_WORDS_MAX == 0 || starts[1] - starts[0] > 1)
            BUFFER_PUSH(&search->candidates[topic], candidate);
    }
}

static bool search_topic(const Search *search, size_t topic, Error *error) {
    Buffer *list = &search->candidates[topic];
    if (list->size == 0)
        add_own_phrases(search, topic);
    if (list->size == 0 || list->failed)
        return buffer_check(list, error);
    Keyword *ranked = BUFFER_ITEMS(list, Keyword);
    size_t count = 0;
    for (size_t i = 0; i < BUFFER_COUNT(list, Keyword); i++) {
        uint32_t phrase = ranked[i].phrase;
        if (search->seen[phrase] != topic + 1)
            ranked[count++] = weigh(search, topic, phrase);
        search->seen[phrase] = (uint32_t)topic + 1;
    }
    qsort(ranked, count, sizeof *ranked, by_score);
    choose(search->index, ranked, size_min(count, (size_t)4 * SHORTLIST),
           search->chosen + topic * TOPIC_KEYWORDS);
    int32_t parent = search->tree->parent[topic];
    qsort(ranked, count, sizeof *ranked, by_merit);
    if (parent != NO_BRANCH)
        buffer_add(&search->candidates[parent],
                   bytes_first(buffer_bytes(list), size_min(count, SHORTLIST) * sizeof *ranked));
    buffer_free(list);
    return true;
}

bool keywords_find(const PhraseIndex *index, const TopicTree *tree, Keyword *keywords, Task *task) {
    Error *error = &task->error;
    Search search = {.index = index, .tree = tree, .chosen = keywords};
    bool ok = NEW_ZEROED(search.candidates, tree->count, error) &&
              NEW_ZEROED(search.seen, index->count, error);
    for (size_t topic = tree->count; ok && topic-- > 0;)
        ok = task_check(task) && search_topic(&search, topic, error);
    for (size_t topic = 0; search.candidates && topic < tree->count; topic++)
        buffer_free(&search.candidates[topic]);
    free(search.candidates);
    free(search.seen);
    return ok;
}
