#include "server/base/spool.h"

#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "server/base/disk.h"

static int open_nameless(const char *folder) {
    int file = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    if (file >= 0 || disk_is_full(errno))
        return file;
    /* Some file systems, NFS among them, lack O_TMPFILE. */
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/spool-XXXXXX", folder);
    file = mkostemp(path, O_CLOEXEC);
    if (file >= 0)
        unlink(path);
    return file;
}

static bool write_out(Spool *spool, Bytes bytes, Error *error) {
    if (spool->file < 0 && (spool->file = open_nameless(spool->folder)) < 0)
        return FAIL_DISK(error, "make a file in the data folder");
    if (!disk_has_room(spool->file, bytes.size, error))
        return false;
    if (!disk_write_all(spool->file, bytes))
        return FAIL_DISK(error, "write to the data folder");
    spool->written += bytes.size;
    return true;
}

/* After a failed write: if the disk is full, takes all that was written back into memory. */
static bool strand(Spool *spool, Error *error) {
    if (spool->needs_disk || strcmp(error->code, "storage_full") != 0)
        return false;
    Buffer all = {0};
    char *room = buffer_reserve(&all, spool->size);
    while (room && all.size < spool->written) {
        ssize_t size =
            pread(spool->file, room + all.size, spool->written - all.size, (off_t)all.size);
        if (size <= 0) {
            buffer_free(&all);
            return false;
        }
        all.size += (size_t)size;
    }
    buffer_add(&all, buffer_bytes(&spool->held));
    size_t size = spool->size;
    spool_free(spool);
    spool->size = size;
    spool->held = all;
    spool->is_stranded = true;
    return buffer_check(&all, error);
}

void spool_hold(Spool *spool, Bytes bytes) {
    buffer_add(&spool->held, bytes);
    spool->size += bytes.size;
}

bool spool_is_due(const Spool *spool) {
    return (spool->held.size >= SPOOL_MEMORY_BYTES && !spool->is_stranded) || spool->held.failed;
}

bool spool_spill(Spool *spool, Error *error) {
    if (!buffer_check(&spool->held, error))
        return false;
    if (spool->is_stranded)
        return true;
    if (!write_out(spool, buffer_bytes(&spool->held), error))
        return strand(spool, error);
    spool->held.size = 0;
    return true;
}

bool spool_drain(void *opaque, const void *bytes, size_t length, Error *error) {
    Spool *spool = opaque;
    if (length >= SPOOL_MEMORY_BYTES) {
        if (!spool_spill(spool, error))
            return false;
        if (!spool->is_stranded && write_out(spool, (Bytes){bytes, length}, error)) {
            spool->size += length;
            return true;
        }
        if (!spool->is_stranded && !strand(spool, error))
            return false;
    }
    spool_hold(spool, (Bytes){bytes, length});
    return !spool_is_due(spool) || spool_spill(spool, error);
}

bool spool_finish(Spool *spool, Error *error) {
    if (spool->file < 0)
        return buffer_check(&spool->held, error);
    bool ok = spool_spill(spool, error);
    if (!spool->is_stranded)
        buffer_free(&spool->held);
    return ok;
}

bool spool_bytes(Spool *spool, Bytes *bytes, Error *error) {
    if (!spool->mapped && !spool_finish(spool, error))
        return false;
    if (!spool->mapped && spool->file >= 0) {
        void *mapped = mmap(NULL, spool->size, PROT_READ, MAP_SHARED, spool->file, 0);
        if (mapped == MAP_FAILED)
            return FAIL_MEMORY(error);
        spool->mapped = mapped;
    }
    *bytes = spool->mapped ? (Bytes){spool->mapped, spool->size} : buffer_bytes(&spool->held);
    return true;
}

void spool_free(Spool *spool) {
    if (spool->mapped)
        munmap(spool->mapped, spool->size);
    if (spool->file >= 0)
        close(spool->file);
    buffer_free(&spool->held);
    *spool = spool_in(spool->folder);
}
