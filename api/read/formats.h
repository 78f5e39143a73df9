/* Tells formats apart by their first bytes. */
#pragma once

#include "core/base/bytes.h"

static inline bool is_gzip(Bytes data) {
    return bytes_start(data, "\x1F\x8B");
}

static inline bool is_zip(Bytes data) {
    return bytes_start(data, "PK\3\4") || bytes_start(data, "PK\5\6");
}

static inline bool is_npy(Bytes data) {
    return bytes_start(data, "\x93NUMPY");
}

/* False, with an error that names the format where it can, for data that is not a text table. */
bool refuse_other_formats(Bytes data, Error *error);
