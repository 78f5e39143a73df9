/* The daemon's --memory, which all of its work draws on as it allocates. Any thread may call these.
 *
 * Only a job in a process of its own waits for more while it holds some, since it holds no lock
 * that others need. Any other work that is refused fails, and is started again with a reservation.
 * Small work may overdraw by an eighth, so that it passes the large. */
#pragma once

#include <sys/queue.h>

#include "core/base/error.h"
#include "server/base/meter.h"

/* What is kept only to save time. Lets go of it if `drop`, and tells the bytes that are left. */
typedef size_t SpareMemory(void *context, bool drop);

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    size_t total;
    SpareMemory *spare;
    void *spare_context;
    TAILQ_HEAD(Shares, Share) shares; /* the oldest first */
} MemoryPool;

typedef enum { SHARE_SMALL, SHARE_REQUEST, SHARE_JOB } ShareKind;

/* One piece of work's part. Set the first five fields, and leave the rest zeroed. */
typedef struct Share {
    MemoryPool *pool;
    ShareKind kind;
    size_t most;                 /* it is refused more than this, if that is not 0 */
    size_t reserved;             /* it keeps this much even while it holds less */
    const atomic_bool *canceled; /* ends a wait */

    size_t refused; /* the most that it asked for in vain, or 0 */
    size_t peak;    /* the most that it was granted */
    Meter meter;

    /* Under the pool's lock. */
    TAILQ_ENTRY(Share) link;
    bool is_listed;
    size_t granted, awaited;
} Share;

void memory_pool_init(MemoryPool *pool, size_t total, SpareMemory *spare, void *context);
size_t memory_pool_used(MemoryPool *pool);

/* False, with `memory_limit`, if that is more than there is. `work` is the subject of the error's
 * sentence, such as "This job". */
bool memory_pool_could_hold(const MemoryPool *pool, const char *work, size_t bytes, Error *error);

/* Whether something waits for running jobs to let go of memory, so that no more should start. */
bool memory_pool_awaits_jobs(MemoryPool *pool);

/* Counts what the calling thread allocates on the share, after waiting for its reservation. Close
 * it on the same thread, also if this is false because the wait was cancelled. */
bool share_open(Share *share);
void share_close(Share *share);

/* For work that is counted elsewhere: a MeterGrant on the Share at `context`, and its end. */
MeterGrant share_grant;
void share_release(Share *share);

/* For small work that has proved large. */
void share_become_job(Share *share);

/* What to set aside for another try of work that was refused. */
size_t share_next_reservation(const Share *share);
