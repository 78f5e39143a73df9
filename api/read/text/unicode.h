/* Characters of UTF-8 text. */
#pragma once

#include <stdint.h>

#include "core/base/text_list.h"

#define UTF8_MARK "\xEF\xBB\xBF"

static inline bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static inline bool is_letter(char byte) {
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

static inline bool is_line_end(char byte) {
    return byte == '\n' || byte == '\r';
}

/* The size of the first character, with its code point; 0 if there is none or it is not valid. */
size_t utf8_read(Bytes text, uint32_t *point);
void utf8_add(Buffer *buffer, uint32_t point);

/* How many bytes from the start are valid UTF-8. */
size_t utf8_valid_size(Bytes text);

/* Spaces of any width, line ends, zero bytes and stray byte-order marks. */
bool is_padding(uint32_t point);
Bytes text_trim(Bytes text);

/* Whether the text is one of the '|'-separated words in lower case, whatever its own case. */
bool text_among(Bytes text, const char *words);

/* Reads a count that is written with digits alone. */
bool text_to_count(Bytes text, size_t *count);

/* The line, from 1, that `at` lies on. */
size_t text_line_at(Bytes text, const char *at);

enum { EXCERPT_SIZE = 64 };

typedef struct {
    char text[EXCERPT_SIZE];
} Excerpt;

/* The start of a user's text, on one line and valid, for a message. */
Excerpt excerpt(Bytes text);

static inline Excerpt excerpt_of(const char *text) {
    return excerpt(bytes_of(text));
}

enum { NAME_LIST_SIZE = 320 };

/* The first few names, for a message. */
void list_names(const TextList *names, char list[NAME_LIST_SIZE]);
