/* The words of a text in any script, by ICU: Unicode's rules, and dictionaries for Chinese,
 * Japanese, Thai and others that leave no spaces. Tags, links and addresses are passed over. */
#pragma once

#include <unicode/ubrk.h>

#include "core/base/bytes.h"

enum { WORD_BYTES_MAX = 48 };

typedef enum {
    WORD_CONTENT,
    WORD_FILLER,   /* such as "the", a number or one letter: only inside a phrase */
    WORD_NEGATION, /* may also start a phrase: "not working" */
    WORD_DEGREE,   /* may start one right before a word of content: "too small" */
    WORD_PARTICLE, /* may end one: "top up" */
} WordKind;

typedef struct {
    Bytes written;
    Bytes folded; /* without case and variant forms; lasts until the next word */
    bool follows; /* at most one space or hyphen parts it from the word before */
    bool opens;   /* it starts a sentence */
} Word;

/* Starts zeroed, and serves one text after another. */
typedef struct {
    UBreakIterator *breaks;
    UText *source;
    Bytes text;
    size_t at, last_end;
    bool opens;
    char folded[4 * WORD_BYTES_MAX];
} WordReader;

/* Reads at most the first `most` bytes. Borrows the text. */
bool words_begin(WordReader *reader, Bytes text, size_t most, Error *error);

/* False at the end of the text. */
bool words_next(WordReader *reader, Word *word);

void words_free(WordReader *reader);

WordKind word_kind(Bytes folded);
