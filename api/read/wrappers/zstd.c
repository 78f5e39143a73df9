#include "api/read/wrappers/zstd.h"

#include <stdint.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "core/base/memory.h"

enum {
    STEP_BYTES = 256 << 10,
    USUAL_RATIO = 32, /* a table seldom packs tighter, so this much is stored on trust */
    GUESSED_RATIO = 6,
};

/* The unpacked size that the frames claim, or a guess for those that were written as a stream. */
static size_t zstd_claimed_size(Bytes packed) {
    size_t size = 0;
    while (packed.size > 0 && size < SIZE_MAX / 4) {
        size_t used = ZSTD_findFrameCompressedSize(packed.data, packed.size);
        if (ZSTD_isError(used))
            break;
        unsigned long long claim = ZSTD_getFrameContentSize(packed.data, used);
        size +=
            claim < ZSTD_CONTENTSIZE_ERROR ? size_min(claim, SIZE_MAX / 4) : GUESSED_RATIO * used;
        packed = bytes_after(packed, used);
    }
    return size;
}

static bool refuse(Error *error, const char *fault) {
    return FAIL(error, ERROR_SYNTAX, "invalid_zstd",
                "The zstd data is %s. Send it whole, with curl's --data-binary.", fault);
}

static bool check_status(size_t status, Error *error) {
    ZSTD_ErrorCode code = ZSTD_getErrorCode(status);
    if (code == ZSTD_error_memory_allocation)
        return FAIL_MEMORY(error);
    if (code == ZSTD_error_frameParameter_windowTooLarge)
        return FAIL(error, ERROR_UNSUPPORTED, "unsupported_format",
                    "The zstd data needs a window of over 128 MiB. Pack it without --long.");
    return code == ZSTD_error_no_error || refuse(error, "damaged");
}

/* Stores the output while it fits in `out`, which never grows, and counts all of it. */
static bool unpack_all(ZSTD_DCtx *context, Bytes packed, Buffer *out, char *spare, size_t *size,
                       const Limits *limits, Task *task) {
    ZSTD_inBuffer in = {packed.data, packed.size, 0};
    for (*size = 0;;) {
        bool storing = *size < out->capacity;
        ZSTD_outBuffer room = {storing ? out->data + *size : spare,
                               storing ? size_min(out->capacity - *size, STEP_BYTES) : STEP_BYTES,
                               0};
        size_t status = ZSTD_decompressStream(context, &room, &in);
        *size += room.pos;
        if (!check_status(status, &task->error) || !limit_bytes(limits, *size, &task->error) ||
            !task_check(task))
            return false;
        if (in.pos == in.size && (status == 0 || room.pos < room.size))
            return status == 0 || refuse(&task->error, "cut short");
    }
}

static bool make_room(Buffer *out, size_t size, Error *error) {
    buffer_free(out);
    return buffer_reserve(out, size) || FAIL_MEMORY(error);
}

bool zstd_unpack(Bytes packed, Buffer *out, const Limits *limits, Task *task) {
    Error *error = &task->error;
    ZSTD_DCtx *context = ZSTD_createDCtx();
    size_t claimed = zstd_claimed_size(packed), size = 0;
    bool trusted = claimed <= limits->bytes && claimed / USUAL_RATIO <= packed.size;
    char *spare = NULL;
    bool ok = (context || FAIL_MEMORY(error)) && NEW(spare, STEP_BYTES, error) &&
              make_room(out, trusted ? claimed : 0, error) &&
              unpack_all(context, packed, out, spare, &size, limits, task);
    if (ok && size > out->capacity)
        ok = make_room(out, size, error) &&
             unpack_all(context, packed, out, spare, &size, limits, task);
    out->size = ok ? size : 0;
    free(spare);
    ZSTD_freeDCtx(context);
    return ok;
}
