#include "api/read/wrappers/gzip.h"

#include <endian.h>
#include <stdint.h>

#define ZLIB_CONST
#include <zlib.h>

#include "api/read/formats.h"
#include "core/base/memory.h"

enum {
    STEP_BYTES = 256 << 10,
    GZIP_WINDOW = MAX_WBITS + 16,
    USUAL_RATIO = 32,       /* a table seldom packs tighter, so this much is stored on trust */
    TELLING_BYTES = 1 << 24 /* enough output to judge the whole by */
};

/* The size in the trailer that ends `member`, if so few bytes can hold that much. */
static size_t member_size(Bytes member) {
    enum { TIGHTEST_RATIO = 1032 }; /* of deflate */
    uint32_t size = 0;
    if (member.size >= sizeof size)
        memcpy(&size, bytes_end(member) - sizeof size, sizeof size);
    return size_min(le32toh(size), size_product(member.size, TIGHTEST_RATIO));
}

/* Packed bytes look like a header once in some gigabytes, which only raises the sum. */
static bool is_header(Bytes at) {
    enum { FLAGS = 3, EFFORT = 8, SYSTEM = 9, RESERVED_FLAGS = 0xE0, LAST_SYSTEM = 19 };
    const unsigned char *header = (const unsigned char *)at.data;
    return at.size > SYSTEM && !(header[FLAGS] & RESERVED_FLAGS) && header[EFFORT] <= 4 &&
           (header[SYSTEM] <= LAST_SYSTEM || header[SYSTEM] == UINT8_MAX);
}

size_t gzip_claimed_size(Bytes packed) {
    size_t size = 0;
    const char *member = packed.data, *end = bytes_end(packed);
    for (const char *at = member;
         at < end && (at = memchr(at + 1, 0x1F, (size_t)(end - at - 1)));) {
        Bytes rest = bytes_between(at, end);
        if (bytes_start(rest, "\x1F\x8B\x08") && is_header(rest)) {
            size += member_size(bytes_between(member, at));
            member = at;
        }
    }
    return size + member_size(bytes_between(member, end));
}

/* A cut-off file ends in chance bytes, so the claim counts only if the data bears it out. */
static size_t least_size(Bytes packed, size_t claimed, size_t used, size_t unpacked) {
    if (unpacked < TELLING_BYTES)
        return unpacked;
    size_t projected = size_product(unpacked / size_max(used, 1) + 1, packed.size);
    return size_max(unpacked, size_min(claimed, projected));
}

/* Stores the output while it fits in `out`, which never grows, and counts all of it. */
static bool inflate_all(z_stream *stream, Bytes packed, size_t claimed, Buffer *out, char *spare,
                        size_t *size, const Limits *limits, Task *task) {
    Bytes rest = packed;
    *size = 0;
    inflateReset(stream);
    for (;;) {
        bool storing = *size < out->capacity;
        size_t room = storing ? size_min(out->capacity - *size, STEP_BYTES) : STEP_BYTES;
        stream->next_out = (Bytef *)(storing ? out->data + *size : spare);
        stream->avail_out = (uInt)room;
        stream->next_in = (const Bytef *)rest.data;
        stream->avail_in = (uInt)size_min(rest.size, STEP_BYTES);
        int status = inflate(stream, Z_NO_FLUSH);
        rest = bytes_between((const char *)stream->next_in, bytes_end(packed));
        *size += room - stream->avail_out;
        if (status == Z_MEM_ERROR)
            return FAIL_MEMORY(&task->error);
        if (status != Z_OK && status != Z_STREAM_END)
            return FAIL(&task->error, ERROR_SYNTAX, "invalid_gzip",
                        "The gzip data is %s. Send it whole, with curl's --data-binary.",
                        status == Z_BUF_ERROR ? "cut short" : "damaged");
        if (!limit_bytes(limits, least_size(packed, claimed, packed.size - rest.size, *size),
                         &task->error) ||
            !task_check(task))
            return false;
        if (status == Z_STREAM_END && !is_gzip(rest))
            return true;
        if (status == Z_STREAM_END)
            inflateReset(stream);
    }
}

static bool make_room(Buffer *out, size_t size, Error *error) {
    buffer_free(out);
    return buffer_reserve(out, size) || FAIL_MEMORY(error);
}

bool gzip_unpack(Bytes packed, Buffer *out, const Limits *limits, Task *task) {
    Error *error = &task->error;
    z_stream stream = {0};
    if (inflateInit2(&stream, GZIP_WINDOW) != Z_OK)
        return FAIL_MEMORY(error);
    size_t claimed = gzip_claimed_size(packed), size = 0;
    bool trusted = claimed <= limits->bytes && claimed / USUAL_RATIO <= packed.size;
    char *spare = NULL;
    bool ok = NEW(spare, STEP_BYTES, error) && make_room(out, trusted ? claimed : 0, error) &&
              inflate_all(&stream, packed, claimed, out, spare, &size, limits, task);
    if (ok && size > out->capacity)
        ok = make_room(out, size, error) &&
             inflate_all(&stream, packed, claimed, out, spare, &size, limits, task);
    out->size = ok ? size : 0;
    free(spare);
    inflateEnd(&stream);
    return ok;
}
