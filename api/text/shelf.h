/* The encoder of this process: where it is looked for, and its one copy in memory. */
#pragma once

#include <limits.h>

#include "core/text/encoder.h"

#define DEFAULT_ENCODER "sentence-transformers/all-MiniLM-L6-v2"
#define ENCODER_HELP "Folder of the model that embeds text, or none for word statistics"

enum { ENCODER_NAME_SIZE = 128, ENCODER_DIGEST_SIZE = 33 };

typedef struct {
    Encoder encoder;
    char name[ENCODER_NAME_SIZE];
    char digest[ENCODER_DIGEST_SIZE]; /* of its tokenizer, weights and pooling, in hexadecimal */
    size_t loading_bytes;             /* an upper estimate of what reading it holds */
} NamedEncoder;

/* A folder, or "none". NULL or "" leaves the choice to KITH_ENCODER, and without that to the user's
 * cache and then /usr/share/kith/encoder. The text is copied. */
void encoder_choose(const char *folder);

/* Points at the encoder, which lives as long as the process, or at NULL if there is none. It is
 * read at the first call that finds it. Any thread may call this. */
bool encoder_get(const NamedEncoder **encoder, Error *error);

/* Fails if a folder was named and its encoder cannot be read. */
bool encoder_check(Error *error);

/* Where `kith fetch-encoder` keeps the default encoder. False if the user has no home. */
bool encoder_cache_folder(char folder[PATH_MAX]);
