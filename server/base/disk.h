/* Noticing a full disk, if possible before it is. */
#pragma once

#include <errno.h>

#include "core/base/bytes.h"
#include "server/base/outage.h"

/* False, with `storage_full`, if `bytes` more on the disk of this file or folder would eat into a
 * small reserve. The reserve lets the store go on working, so that jobs can still be deleted. */
bool disk_has_room(int descriptor, size_t bytes, Error *error);

/* Whether that has failed since the last call, so that files kept only to save time should go. */
bool disk_was_short(void);

/* False with errno set. */
bool disk_write_all(int descriptor, Bytes bytes);

/* Whether an errno says that there is no more space. */
bool disk_is_full(int cause);

#define FAIL_STORAGE_FULL(error)                                                                   \
    FAIL(error, ERROR_UNAVAILABLE, "storage_full",                                                 \
         "The server's disk is full. Delete jobs that are no longer needed, or ask the operator "  \
         "for more space.")

/* A full disk or an outage, by errno. `action` completes "Cannot ...". */
#define FAIL_DISK(error, action)                                                                   \
    (disk_is_full(errno) ? FAIL_STORAGE_FULL(error) : FAIL_STORE(error, "Cannot " action ": %m."))
