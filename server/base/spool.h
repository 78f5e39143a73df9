/* Bytes of any size on their way somewhere: in memory while they are few, and then in a file that
 * has no name, so that not even a crash leaves one behind. On a full disk they stay in memory. */
#pragma once

#include "api/write/sink.h"
#include "core/base/bytes.h"

enum { SPOOL_MEMORY_BYTES = 256 << 10 };

/* It may be moved by assignment. */
typedef struct {
    const char *folder;
    size_t size;
    Buffer held; /* the last bytes, which are not in the file */
    int file;    /* or -1 */
    void *mapped;
    bool needs_disk;  /* a full disk is then an error */
    bool is_stranded; /* the disk was full */
    size_t written;   /* to the file */
} Spool;

static inline Spool spool_in(const char *folder) {
    return (Spool){.folder = folder, .file = -1};
}

/* Takes over a file that holds `size` bytes, for reading. */
static inline Spool spool_of_file(int file, size_t size) {
    return (Spool){.size = size, .file = file};
}

/* Adds bytes without touching the disk. Call spool_spill once spool_is_due. */
void spool_hold(Spool *spool, Bytes bytes);
bool spool_is_due(const Spool *spool);
/* Makes the file if there is none yet. */
bool spool_spill(Spool *spool, Error *error);

/* Adds bytes to the Spool at `spool`, and spills when due. */
SinkDrain spool_drain;

/* Ends the writing. Afterwards all bytes are in `file` if there is one, and in `held` if not. */
bool spool_finish(Spool *spool, Error *error);

/* Ends the writing and shows all bytes, aligned as by malloc, until the spool is freed. */
bool spool_bytes(Spool *spool, Bytes *bytes, Error *error);

/* Leaves it empty and ready for more. */
void spool_free(Spool *spool);
