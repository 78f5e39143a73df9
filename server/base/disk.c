#include "server/base/disk.h"

#include <sys/statvfs.h>

enum { RESERVE_BYTES = 16 << 20 };

bool disk_has_room(int descriptor, size_t bytes, Error *error) {
    struct statvfs disk;
    if (fstatvfs(descriptor, &disk) != 0 || disk.f_blocks == 0)
        return true;
    return disk.f_bavail * disk.f_frsize >= bytes + RESERVE_BYTES || FAIL_STORAGE_FULL(error);
}

bool disk_is_full(int cause) {
    return cause == ENOSPC || cause == EDQUOT || cause == EFBIG;
}
