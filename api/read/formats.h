/* Tells formats apart by their first bytes. */
#pragma once

#include "core/base/bytes.h"

#define PARQUET_MAGIC "PAR1"
#define ARROW_MAGIC "ARROW1"
#define ARROW_MARKER "\xFF\xFF\xFF\xFF" /* starts each message, and so a stream */

static inline bool is_gzip(Bytes data) {
    return bytes_start(data, "\x1F\x8B");
}

/* A frame, or one to be skipped, as pzstd writes first. */
static inline bool is_zstd(Bytes data) {
    return bytes_start(data, "\x28\xB5\x2F\xFD") || bytes_start(data, "\x50\x2A\x4D\x18");
}

static inline bool is_zip(Bytes data) {
    return bytes_start(data, "PK\3\4") || bytes_start(data, "PK\5\6");
}

static inline bool is_npy(Bytes data) {
    return bytes_start(data, "\x93NUMPY");
}

/* Their first words could also start a text, which has no control bytes soon after. */
bool is_parquet(Bytes data);
bool is_arrow(Bytes data);

/* False for the binary formats, known or not. */
bool may_be_text(Bytes data);

/* False, with an error that names the format where it can, for data that is not a text table. */
bool refuse_other_formats(Bytes data, Error *error);
