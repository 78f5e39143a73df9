/* Text in any encoding to UTF-8, and back. */
#pragma once

#include <iconv.h>

#include "core/base/bytes.h"

enum { ENCODING_NAME_SIZE = 40 };

typedef struct {
    Bytes utf8; /* valid, and without a byte-order mark; borrows the input where it can */
    char encoding[ENCODING_NAME_SIZE];
    bool marked;  /* whether there was a mark */
    bool guessed; /* whether bytes that are not UTF-8 were taken for Windows-1252 */
    Buffer converted;
} DecodedText;

/* A mark decides the encoding, or else `encoding`, or with NULL the bytes themselves. */
bool text_decode(DecodedText *text, Bytes bytes, const char *encoding, Warnings *warnings,
                 Error *error);
void decoded_text_free(DecodedText *text);

/* Adds to a syntax error that a wrong guess may be its cause: in Shift JIS or GBK, the second byte
 * of a character can be a backslash or a pipe. */
void blame_encoding(const DecodedText *text, Error *error);

/* The encoding that a mark or a pattern of zero bytes shows, or NULL. */
const char *encoding_evident(Bytes bytes);

bool converter_open(iconv_t *converter, const char *to, const char *from, Error *error);

/* Adds as much as can be converted, and is the number of bytes of `bytes` that this used. */
size_t converter_run(iconv_t converter, Bytes bytes, Buffer *out);
