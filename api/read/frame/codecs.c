#include "api/read/frame/codecs.h"

#include <brotli/decode.h>
#include <endian.h>
#include <limits.h>
#include <lz4.h>
#include <lz4frame.h>
#include <snappy-c.h>
#include <zstd.h>

#define ZLIB_CONST
#include <zlib.h>

static bool unpack_snappy(Bytes packed, char *out, size_t size) {
    size_t written = size;
    return snappy_uncompress(packed.data, packed.size, out, &written) == SNAPPY_OK &&
           written == size;
}

static bool unpack_gzip(Bytes packed, char *out, size_t size) {
    enum { ANY_HEADER = MAX_WBITS + 32 };
    z_stream stream = {.next_in = (const Bytef *)packed.data,
                       .avail_in = (uInt)packed.size,
                       .next_out = (Bytef *)out,
                       .avail_out = (uInt)size};
    if (packed.size > UINT_MAX || size > UINT_MAX || inflateInit2(&stream, ANY_HEADER) != Z_OK)
        return false;
    int status;
    while ((status = inflate(&stream, Z_FINISH)) == Z_STREAM_END && stream.avail_out > 0)
        inflateReset(&stream);
    inflateEnd(&stream);
    return status == Z_STREAM_END;
}

static bool unpack_brotli(Bytes packed, char *out, size_t size) {
    size_t written = size;
    return BrotliDecoderDecompress(packed.size, (const uint8_t *)packed.data, &written,
                                   (uint8_t *)out) == BROTLI_DECODER_RESULT_SUCCESS &&
           written == size;
}

/* The bytes written, or 0. */
static size_t unpack_lz4_block(Bytes packed, char *out, size_t room) {
    if (packed.size > INT_MAX || room > INT_MAX)
        return 0;
    int written = LZ4_decompress_safe(packed.data, out, (int)packed.size, (int)room);
    return written < 0 ? 0 : (size_t)written;
}

/* 0 if there is none. */
static size_t take_hadoop_size(Bytes *packed) {
    uint32_t size = 0;
    if (packed->size >= sizeof size) {
        memcpy(&size, packed->data, sizeof size);
        *packed = bytes_after(*packed, sizeof size);
    }
    return be32toh(size);
}

/* Each unpacked size is followed by as many blocks as make it up. */
static bool unpack_lz4_hadoop(Bytes packed, char *out, size_t size) {
    for (size_t done = 0, end = 0; done < size;) {
        if (done == end)
            end += take_hadoop_size(&packed);
        size_t block = take_hadoop_size(&packed);
        if (end > size || block > packed.size)
            return false;
        size_t written = unpack_lz4_block(bytes_first(packed, block), out + done, end - done);
        if (written == 0)
            return false;
        done += written;
        packed = bytes_after(packed, block);
    }
    return true;
}

static bool unpack_lz4_frame(Bytes packed, char *out, size_t size) {
    LZ4F_dctx *context;
    if (LZ4F_isError(LZ4F_createDecompressionContext(&context, LZ4F_VERSION)))
        return false;
    size_t written = size, read = packed.size;
    size_t wanted = LZ4F_decompress(context, out, &written, packed.data, &read,
                                    &(LZ4F_decompressOptions_t){.stableDst = 1});
    LZ4F_freeDecompressionContext(context);
    return wanted == 0 && written == size;
}

bool codec_unpack(Codec codec, Bytes packed, char *out, size_t size) {
    if (size == 0)
        return true;
    switch (codec) {
    case CODEC_NONE:
        return packed.size == size && memcpy(out, packed.data, size);
    case CODEC_SNAPPY:
        return unpack_snappy(packed, out, size);
    case CODEC_GZIP:
        return unpack_gzip(packed, out, size);
    case CODEC_BROTLI:
        return unpack_brotli(packed, out, size);
    case CODEC_ZSTD:
        return ZSTD_decompress(out, size, packed.data, packed.size) == size;
    case CODEC_LZ4_BLOCK:
        return unpack_lz4_block(packed, out, size) == size;
    case CODEC_LZ4_HADOOP:
        return unpack_lz4_hadoop(packed, out, size) || unpack_lz4_block(packed, out, size) == size;
    default:
        return unpack_lz4_frame(packed, out, size);
    }
}
