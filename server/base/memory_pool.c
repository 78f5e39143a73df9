#include "server/base/memory_pool.h"

#include <malloc.h>
#include <math.h>
#include <time.h>

#include "core/base/memory.h"

/* Grants grow by a step. The first is free, so that a poll never asks the pool. */
enum { STEP_BYTES = 1 << 20, OVERDRAFT_PART = 8, CANCEL_CHECK_NS = 20000000 };

void memory_pool_init(MemoryPool *pool, size_t total, SpareMemory *spare, void *context) {
    *pool = (MemoryPool){.total = total, .spare = spare, .spare_context = context};
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->changed, NULL);
    TAILQ_INIT(&pool->shares);
}

typedef struct {
    size_t all, large, jobs;
} Use;

static Use add_up(const MemoryPool *pool) {
    Use use = {0};
    const Share *share;
    TAILQ_FOREACH(share, &pool->shares, link) {
        use.all += share->granted;
        use.large += share->kind == SHARE_SMALL ? 0 : share->granted;
        use.jobs += share->kind == SHARE_JOB ? share->granted : 0;
    }
    return use;
}

size_t memory_pool_used(MemoryPool *pool) {
    pthread_mutex_lock(&pool->lock);
    size_t used = add_up(pool).all;
    pthread_mutex_unlock(&pool->lock);
    return used;
}

bool memory_pool_could_hold(const MemoryPool *pool, const char *work, size_t bytes, Error *error) {
    const double mebibyte = 1 << 20;
    return bytes <= pool->total ||
           FAIL(error, ERROR_TOO_LARGE, "memory_limit",
                "%s needs %.1f MiB of memory or more, and the daemon has %.1f MiB (--memory). "
                "Send fewer rows or columns, or give the daemon more.",
                work, ceil((double)bytes * 10 / mebibyte) / 10, (double)pool->total / mebibyte);
}

static bool awaits_jobs(const Share *share, Use use) {
    return share->awaited > 0 && use.jobs + share->awaited > share->pool->total;
}

bool memory_pool_awaits_jobs(MemoryPool *pool) {
    bool awaits = false;
    pthread_mutex_lock(&pool->lock);
    Use use = add_up(pool);
    const Share *share;
    TAILQ_FOREACH(share, &pool->shares, link) {
        awaits |= awaits_jobs(share, use);
    }
    pthread_mutex_unlock(&pool->lock);
    return awaits;
}

/* Older work that waits only for requests comes first, since those end soon. One that waits for a
 * job may wait for an hour, and holds nobody up. */
static bool has_room(const Share *share, size_t more) {
    const MemoryPool *pool = share->pool;
    Use use = add_up(pool);
    size_t due = 0;
    for (const Share *older = TAILQ_FIRST(&pool->shares); older != share;
         older = TAILQ_NEXT(older, link))
        due += awaits_jobs(older, use) ? 0 : older->awaited;
    return use.all + more <= pool->total + pool->total / OVERDRAFT_PART &&
           (share->kind == SHARE_SMALL || use.large + due + more <= pool->total);
}

/* When all that hold memory wait for more, the youngest of them gives its own back. */
static bool must_give_way(const Share *share) {
    const Share *other, *youngest = NULL;
    Use use = add_up(share->pool);
    TAILQ_FOREACH(other, &share->pool->shares, link) {
        if (other->granted > 0 && !awaits_jobs(other, use))
            return false;
        youngest = other->granted > 0 ? other : youngest;
    }
    return youngest == share;
}

static void pause_for_change(MemoryPool *pool) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + CANCEL_CHECK_NS) / 1000000000;
    until.tv_nsec = (until.tv_nsec + CANCEL_CHECK_NS) % 1000000000;
    pthread_cond_timedwait(&pool->changed, &pool->lock, &until);
}

static bool await_room(Share *share, size_t more) {
    share->awaited = more;
    bool ok;
    while (!(ok = has_room(share, more)) && !*share->canceled && !must_give_way(share))
        pause_for_change(share->pool);
    share->awaited = 0;
    return ok;
}

/* The cache and the allocator's free lists are not in any share, and go before memory is short. */
static void clear_spare(MemoryPool *pool, size_t used) {
    size_t spare = pool->spare(pool->spare_context, false);
    if (spare > 0 && used + spare > pool->total && pool->spare(pool->spare_context, true) < spare)
        malloc_trim(0);
}

static bool resize(Share *share, size_t bytes, bool may_wait) {
    MemoryPool *pool = share->pool;
    pthread_mutex_lock(&pool->lock);
    if (!share->is_listed)
        TAILQ_INSERT_TAIL(&pool->shares, share, link);
    share->is_listed = true;
    size_t more = bytes > share->granted ? bytes - share->granted : 0;
    bool ok = more == 0 || (may_wait ? await_room(share, more) : has_room(share, more));
    if (ok)
        share->granted = bytes;
    share->peak = size_max(share->peak, share->granted);
    if (more == 0)
        pthread_cond_broadcast(&pool->changed);
    size_t used = add_up(pool).all;
    pthread_mutex_unlock(&pool->lock);
    if (ok && more > 0)
        clear_spare(pool, used);
    return ok;
}

size_t share_grant(void *context, size_t wanted) {
    Share *share = context;
    size_t most = size_min(share->most ? share->most : (size_t)-1, share->pool->total);
    size_t bytes = size_max(size_min(wanted + STEP_BYTES, most), share->reserved);
    if (wanted > most || !resize(share, bytes, share->kind == SHARE_JOB))
        share->refused = size_max(share->refused, wanted);
    return share->granted;
}

void share_release(Share *share) {
    if (!share->is_listed)
        return;
    pthread_mutex_lock(&share->pool->lock);
    TAILQ_REMOVE(&share->pool->shares, share, link);
    share->is_listed = false;
    pthread_cond_broadcast(&share->pool->changed);
    pthread_mutex_unlock(&share->pool->lock);
}

void share_become_job(Share *share) {
    pthread_mutex_lock(&share->pool->lock);
    share->kind = SHARE_JOB;
    pthread_mutex_unlock(&share->pool->lock);
}

static size_t grant_beyond_first_step(void *share, size_t wanted) {
    return size_max(share_grant(share, wanted), STEP_BYTES);
}

bool share_open(Share *share) {
    bool ok = share->reserved == 0 || resize(share, share->reserved, true);
    share->meter =
        (Meter){.grant = grant_beyond_first_step, .context = share, .granted = STEP_BYTES};
    meter_start(&share->meter);
    return ok;
}

void share_close(Share *share) {
    meter_stop(&share->meter);
    share_release(share);
}

size_t share_next_reservation(const Share *share) {
    return size_min(share->refused + share->refused / 4, share->pool->total);
}
