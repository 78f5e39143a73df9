/* A name takes the best keywords that repeat no word. Where the texts say several of them in one
 * phrase, that stands for them: "declined, transfer" becomes "transfer was declined". */
#include "core/text/naming.h"

#include <ctype.h>
#include <math.h>

enum { NAME_KEYWORDS = 3, NAME_BYTES = 48, PLACES_SEARCHED = 64 };

static const double STRONG = 0.2;  /* of the best score gets a keyword into any name */
static const double OWN = 2.0 / 3; /* of a keyword's texts make it the topic's own */
static const double USUAL = 0.05;  /* of the topic's texts have a phrase that joins keywords */

typedef struct {
    const PhraseIndex *index;
    const TopicTree *tree;
    Dictionary taken; /* the names so far, in small letters */
    Buffer name, key;
} Naming;

typedef struct {
    Keyword items[TOPIC_KEYWORDS];
    size_t count;
} Parts;

static bool is_common(Keyword keyword, TextRange range) {
    return 2 * (size_t)keyword.count >= range.end - range.first;
}

static bool is_strong(const Keyword *keywords, size_t rank, TextRange range) {
    return keywords[rank].score >= STRONG * keywords[0].score || is_common(keywords[rank], range);
}

static bool is_own(const Naming *naming, Keyword keyword) {
    return keyword.count >=
           OWN * (double)phrase_count(naming->index, keyword.phrase, naming->tree->all, NULL);
}

static void add_part(const PhraseIndex *index, Keyword keyword, Parts *parts) {
    if (keyword.count > 0 &&
        !keywords_overlap(index, keyword.phrase, parts->items, parts->count).old)
        parts->items[parts->count++] = keyword;
}

/* After the best keyword come those that most of the texts have, and then the others. Weak ones
 * are needed only where the best is not enough: "Haskell" is, but "transfer" is not if other topics
 * are about transfers too. */
static Parts pick_parts(const Naming *naming, const Keyword *keywords, TextRange range,
                        size_t least) {
    Parts parts = {0};
    bool enough = keywords[0].count > 0 && is_own(naming, keywords[0]);
    for (size_t i = 0; i < TOPIC_KEYWORDS && parts.count < NAME_KEYWORDS; i++)
        if (i == 0 || is_common(keywords[i], range))
            add_part(naming->index, keywords[i], &parts);
    for (size_t i = 1; i < TOPIC_KEYWORDS; i++)
        if (parts.count < least ||
            (parts.count < NAME_KEYWORDS && (!enough || is_strong(keywords, i, range))))
            add_part(naming->index, keywords[i], &parts);
    return parts;
}

/* Whether the phrase has all of the part's words but its fillers. */
static bool says(const PhraseIndex *index, uint32_t phrase, Keyword part) {
    const WordPlace *words = phrase_words(index, part.phrase);
    for (size_t i = 0; i < index->phrases[part.phrase].length; i++)
        if (words[i].kind != WORD_FILLER && !phrase_has(index, phrase, words[i].word))
            return false;
    return true;
}

/* A phrase that says several parts and nothing else; its score is how many. */
static Keyword weigh_joint(const PhraseIndex *index, uint32_t phrase, const Parts *parts,
                           TextRange range) {
    Keyword joint = {.phrase = phrase};
    Parts said = {0};
    for (size_t i = 0; phrase != NO_PHRASE && i < parts->count; i++)
        if (says(index, phrase, parts->items[i]))
            said.items[said.count++] = parts->items[i];
    if (said.count < 2 || keywords_overlap(index, phrase, said.items, said.count).fresh > 0)
        return joint;
    joint.count = (uint32_t)phrase_count(index, phrase, range, NULL);
    if (joint.count >= fmax(2, USUAL * (double)(range.end - range.first)))
        joint.score = (double)said.count;
    return joint;
}

/* The best of the phrases that start at a part. */
static Keyword find_joint(const PhraseIndex *index, const Parts *parts, TextRange range) {
    Keyword best = {0};
    for (size_t part = 0; part < parts->count; part++) {
        const uint32_t *places;
        size_t count = phrase_count(index, parts->items[part].phrase, range, &places);
        for (size_t i = 0; i < count; i += count / PLACES_SEARCHED + 1)
            for (size_t length = 2; length <= PHRASE_WORDS_MAX; length++) {
                Keyword joint =
                    weigh_joint(index, phrase_at(index, places[i], length), parts, range);
                if (joint.score > best.score ||
                    (joint.score == best.score && joint.count > best.count))
                    best = joint;
            }
    }
    return best;
}

/* A joint phrase says enough that weak keywords need not follow it. */
static Parts join_parts(const PhraseIndex *index, Parts parts, TextRange range, size_t least) {
    Keyword joint = find_joint(index, &parts, range);
    if (joint.score == 0)
        return parts;
    Parts joined = {0};
    bool placed = false;
    for (size_t i = 0; i < parts.count; i++) {
        bool said = says(index, joint.phrase, parts.items[i]);
        if (said ? !placed : i < least || is_strong(parts.items, i, range))
            joined.items[joined.count++] = said ? joint : parts.items[i];
        placed |= said;
    }
    return joined;
}

/* With at least that many keywords, if the topic has them. */
static void compose(Naming *naming, size_t topic, const Keyword *keywords, size_t least) {
    TextRange range = naming->tree->ranges[topic];
    Parts parts =
        join_parts(naming->index, pick_parts(naming, keywords, range, least), range, least);
    naming->name.size = 0;
    for (size_t i = 0; i < parts.count; i++) {
        Bytes spelling = phrase_spelling(naming->index, parts.items[i].phrase, range);
        if (i >= least && naming->name.size + spelling.size > NAME_BYTES)
            break;
        buffer_add(&naming->name, bytes_of(i ? ", " : ""));
        buffer_add(&naming->name, spelling);
    }
}

static bool is_taken(Naming *naming) {
    naming->key.size = 0;
    for (size_t i = 0; i < naming->name.size; i++)
        buffer_add_byte(&naming->key, (char)tolower((unsigned char)naming->name.data[i]));
    return dictionary_find(&naming->taken, buffer_bytes(&naming->key)) != NOT_FOUND;
}

static bool add_name(Naming *naming, size_t topic, const Keyword *keywords, TextList *names,
                     Error *error) {
    size_t least = 1, number;
    do
        compose(naming, topic, keywords + topic * TOPIC_KEYWORDS, least);
    while (is_taken(naming) && least++ < TOPIC_KEYWORDS);
    return buffer_check(&naming->name, error) && buffer_check(&naming->key, error) &&
           dictionary_add(&naming->taken, buffer_bytes(&naming->key), &number, error) &&
           text_list_add(names, buffer_bytes(&naming->name), error);
}

/* Topics choose from the answer up to the root, and then from the answer down. This turns the order
 * of choosing into that of the topics, and back. */
static size_t in_turn(size_t place, size_t shown) {
    return place < shown ? shown - 1 - place : place;
}

bool topics_name(const PhraseIndex *index, const TopicTree *tree, const Keyword *keywords,
                 size_t shown, TextList *names, Task *task) {
    Naming naming = {.index = index, .tree = tree};
    TextList chosen = {0};
    bool ok = true;
    for (size_t turn = 0; ok && turn < tree->count; turn++)
        ok = task_check(task) &&
             add_name(&naming, in_turn(turn, shown), keywords, &chosen, &task->error);
    for (size_t topic = 0; ok && topic < tree->count; topic++)
        ok = text_list_add(names, text_list_bytes(&chosen, in_turn(topic, shown)), &task->error);
    text_list_free(&chosen);
    dictionary_free(&naming.taken);
    buffer_free(&naming.name);
    buffer_free(&naming.key);
    return ok;
}
