/* Where each word and short phrase occurs in a list of texts. The words of all texts are numbered
 * in one run, so a range of texts is a range of places. */
#pragma once

#include "core/base/dictionary.h"
#include "core/base/task.h"
#include "core/text/words/words.h"

enum { PHRASE_WORDS_MAX = 5, PHRASE_BYTES_READ = 2048 };

#define NO_PHRASE UINT32_MAX

typedef struct {
    const char *written;
    uint32_t word; /* forms such as "charge" and "charged" are one word */
    uint8_t size, kind;
    bool follows, opens;
} WordPlace;

typedef struct {
    uint32_t first_place, length;
} Phrase;

typedef struct {
    WordPlace *places;
    size_t *first_place; /* a text, and one more */

    /* Item PHRASE_WORDS_MAX * p + n is the phrase of n + 1 words at place p, or NO_PHRASE. */
    uint32_t *phrase_of;

    size_t count;
    Phrase *phrases;
    size_t *starts;        /* a phrase, and one more: its part of `occurrences` */
    uint32_t *occurrences; /* ascending: its first place in each text that has it */
} PhraseIndex;

/* Indexes the `count` texts that are listed, and borrows them. */
bool phrase_index_create(const TextList *texts, const uint32_t *listed, size_t count,
                         PhraseIndex *index, Task *task);
void phrase_index_free(PhraseIndex *index);

/* The texts from `first` up to `end`. */
typedef struct {
    size_t first, end;
} TextRange;

/* How many of these texts have the phrase. `places`, unless NULL, is pointed at where they do. */
size_t phrase_count(const PhraseIndex *index, uint32_t phrase, TextRange range,
                    const uint32_t **places);

/* How these texts most often write a phrase that they have. */
Bytes phrase_spelling(const PhraseIndex *index, uint32_t phrase, TextRange range);

static inline const WordPlace *phrase_words(const PhraseIndex *index, uint32_t phrase) {
    return index->places + index->phrases[phrase].first_place;
}

/* NO_PHRASE if those words are none, or if their text has them earlier. */
static inline uint32_t phrase_at(const PhraseIndex *index, size_t place, size_t length) {
    return index->phrase_of[PHRASE_WORDS_MAX * place + length - 1];
}

static inline bool phrase_has(const PhraseIndex *index, uint32_t phrase, uint32_t word) {
    for (size_t i = 0; i < index->phrases[phrase].length; i++)
        if (phrase_words(index, phrase)[i].word == word)
            return true;
    return false;
}
