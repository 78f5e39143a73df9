/* The words and phrases that set each of some nested ranges of texts apart. */
#pragma once

#include "core/text/topics.h"
#include "core/text/words/phrases.h"
#include "core/tree/tree.h"

/* Topics form a forest, in which each comes after its parent. */
typedef struct {
    size_t count;
    const int32_t *parent; /* a topic, or NO_BRANCH */
    TextRange *ranges;     /* a topic; its parts' ranges make it up */
    TextRange all;
} TopicTree;

typedef struct {
    uint32_t phrase, count; /* the topic's texts that have it */
    double score;           /* against the siblings and all others */
    double merit;           /* against all others: what it may be worth further up the tree */
} Keyword;

/* Fills TOPIC_KEYWORDS zeroed keywords for each topic, best first; the last may keep a count of 0.
 * The work is about linear in the texts and in the topics. */
bool keywords_find(const PhraseIndex *index, const TopicTree *tree, Keyword *keywords, Task *task);

/* How many of a phrase's words of content are in the keywords, and how many are not. */
typedef struct {
    size_t old, fresh;
} KeywordOverlap;

KeywordOverlap keywords_overlap(const PhraseIndex *index, uint32_t phrase, const Keyword *keywords,
                                size_t count);
