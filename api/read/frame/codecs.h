/* The codecs of Parquet's pages and Arrow's buffers, whose unpacked size is known beforehand. */
#pragma once

#include "core/base/bytes.h"

typedef enum {
    CODEC_NONE,
    CODEC_SNAPPY,
    CODEC_GZIP,
    CODEC_BROTLI,
    CODEC_ZSTD,
    CODEC_LZ4_BLOCK,
    CODEC_LZ4_HADOOP, /* blocks behind their sizes; some writers leave those out */
    CODEC_LZ4_FRAME,
} Codec;

/* False unless the data unpacks to exactly `size` bytes. */
bool codec_unpack(Codec codec, Bytes packed, char *out, size_t size);
