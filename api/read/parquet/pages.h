/* The pages of one column in one row group, checked and unpacked. */
#pragma once

#include "api/read/frame/codecs.h"
#include "api/read/frame/frame.h"
#include "api/read/parquet/schema.h"

/* Parquet's own numbers. */
typedef enum {
    ENCODING_PLAIN,
    ENCODING_OLD_DICTIONARY = 2,
    ENCODING_RUNS,
    ENCODING_DELTAS = 5,
    ENCODING_SIZED_TEXTS,
    ENCODING_PREFIXED_TEXTS,
    ENCODING_DICTIONARY,
    ENCODING_SPLIT,
} Encoding;

typedef enum { PAGE_OTHER, PAGE_DICTIONARY, PAGE_DATA } PageKind;

typedef struct {
    PageKind kind;
    int64_t encoding;
    size_t count; /* of a dictionary's values, or of slots: values, nulls and empty lists */
    Cursor repetitions, definitions, values;
} Page;

typedef struct {
    const Leaf *leaf;
    Cursor cursor;
    Codec codec;
    Frame *frame;
    atomic_size_t *unpacked; /* the bytes of all pages so far, for which the frame's limit holds */
    Buffer room;             /* starts zeroed, and needs freeing */
} Pages;

/* Pages of texts last as long as the frame, and others until the next call. */
bool pages_next(Pages *pages, Page *page, Error *error);

/* False, with the error set. */
bool refuse_encoding(int64_t encoding, Error *error);
