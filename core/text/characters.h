/* Walking over UTF-8 text. */
#pragma once

#include <unicode/utf8.h>

#include "core/base/bytes.h"

/* Takes the first character off a text that has one. A faulty sequence reads as U+FFFD. */
static inline UChar32 take_character(Bytes *text) {
    int32_t at = 0, size = text->size < U8_MAX_LENGTH ? (int32_t)text->size : U8_MAX_LENGTH;
    UChar32 character;
    U8_NEXT_OR_FFFD((const uint8_t *)text->data, at, size, character);
    *text = bytes_after(*text, (size_t)at);
    return character;
}

static inline void add_character(Buffer *buffer, UChar32 character) {
    char bytes[U8_MAX_LENGTH];
    size_t size = 0;
    U8_APPEND_UNSAFE(bytes, size, character);
    buffer_add(buffer, (Bytes){bytes, size});
}

static inline bool starts_character(Bytes text, size_t at) {
    return at == text.size || !U8_IS_TRAIL(text.data[at]);
}

/* At most `most` bytes from the start, cut between characters. */
static inline Bytes first_characters(Bytes text, size_t most) {
    size_t size = bytes_first(text, most).size;
    while (size > 0 && !starts_character(text, size))
        size--;
    return (Bytes){text.data, size};
}
