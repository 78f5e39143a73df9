/* The input as a zstd stream without its first four bytes, and as data to pack and get back. */
#include <stdlib.h>
#include <zstd.h>

#include "api/read/wrappers/zstd.h"
#include "tests/fuzz/exercise.h"

static void add_frame(Buffer *packed, const uint8_t *data, size_t size) {
    size_t room = ZSTD_compressBound(size);
    size_t written = ZSTD_compress(buffer_reserve(packed, room), room, data, size, 1);
    REQUIRE(!ZSTD_isError(written));
    packed->size += written;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    exercise_after("\x28\xB5\x2F\xFD", data, size);

    Buffer packed = {0}, unpacked = {0};
    add_frame(&packed, data, size / 2);
    add_frame(&packed, data + size / 2, size - size / 2);
    Task task;
    task_init(&task, 1);
    REQUIRE(zstd_unpack(buffer_bytes(&packed), &unpacked, &FUZZ_LIMITS, &task));
    REQUIRE(bytes_equal(buffer_bytes(&unpacked), (Bytes){(const char *)data, size}));
    buffer_free(&packed);
    buffer_free(&unpacked);
    return 0;
}
