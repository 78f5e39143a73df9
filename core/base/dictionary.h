/* Distinct texts, numbered in order of first appearance. */
#pragma once

#include <stdint.h>

#include "core/base/text_list.h"

#define NOT_FOUND SIZE_MAX

/* Starts zeroed. */
typedef struct {
    TextList texts;
    uint32_t *slots; /* open addressing; a text's number plus 1, or 0 */
    size_t slot_count;
} Dictionary;

/* The number of the text, or NOT_FOUND. */
size_t dictionary_find(const Dictionary *dictionary, Bytes text);

/* Gives the number of the text, after adding it if it is new. */
bool dictionary_add(Dictionary *dictionary, Bytes text, size_t *number, Error *error);

void dictionary_free(Dictionary *dictionary);
