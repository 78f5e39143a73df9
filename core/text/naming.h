/* Short names for topics, made of their keywords. */
#pragma once

#include "core/text/keywords.h"

/* Adds one for each topic. Two topics have the same only if their keywords do not differ. The first
 * `shown` topics, which are the answer's clusters and those above them, get the shorter names. */
bool topics_name(const PhraseIndex *index, const TopicTree *tree, const Keyword *keywords,
                 size_t shown, TextList *names, Task *task);
