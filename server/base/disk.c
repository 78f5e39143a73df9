#include "server/base/disk.h"

#include <stdatomic.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum { RESERVE_BYTES = 16 << 20 };

static atomic_bool was_short;

bool disk_was_short(void) {
    return atomic_exchange(&was_short, false);
}

bool disk_has_room(int descriptor, size_t bytes, Error *error) {
    struct statvfs disk;
    if (fstatvfs(descriptor, &disk) != 0 || disk.f_blocks == 0)
        return true;
    if (disk.f_bavail * disk.f_frsize >= bytes + RESERVE_BYTES)
        return true;
    was_short = true;
    return FAIL_STORAGE_FULL(error);
}

bool disk_write_all(int descriptor, Bytes bytes) {
    while (bytes.size > 0) {
        ssize_t written = write(descriptor, bytes.data, bytes.size);
        if (written < 0 && errno != EINTR)
            return false;
        bytes = bytes_after(bytes, written > 0 ? (size_t)written : 0);
    }
    return true;
}

bool disk_is_full(int cause) {
    return cause == ENOSPC || cause == EDQUOT || cause == EFBIG;
}
