/* Short names for topics, made of their keywords. */
#pragma once

#include "core/text/keywords.h"

/* Adds one for each topic. Two topics have the same only if one holds the other, or if their
 * keywords do not differ. */
bool topics_name(const PhraseIndex *index, const TopicTree *tree, const Keyword *keywords,
                 TextList *names, Task *task);
