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

/* Adds for each topic a name and TOPIC_KEYWORDS keywords, best first, of which the last may be
 * empty. The work is about linear in the texts and in the topics. */
bool keywords_find(const PhraseIndex *index, const TopicTree *tree, TextList *names,
                   TextList *keywords, Task *task);
