/* What the queue does by the clock. Each has a thread, because none may wait for another:
 * the minder watches over running jobs, the sweeper tidies, and the listener hears other replicas.
 */
#include <math.h>

#include "server/base/disk.h"
#include "server/jobs/workers.h"

enum { MINDER_PAUSE_MS = 50, SWEEPER_PAUSE_MS = 1000, LISTEN_MS = 100 };

/* A renewal also carries the job's progress to the other replicas. */
enum { RENEW_MS_MAX = 500, RENEWALS_PER_LEASE = 4 };

enum { BRIEF_MS_MAX = 1000 };

static void halt_overdue_jobs(Queue *queue) {
    double now = clock_ms(), limit_ms = queue->services->config->job_timeout * 1000;
    pthread_mutex_lock(&queue->lock);
    for (size_t i = 0; i < queue->worker_count; i++) {
        Worker *worker = &queue->workers[i];
        if (id_is_empty(worker->job))
            continue;
        if (effort_ms(&worker->effort) > BRIEF_MS_MAX)
            worker_halt(worker, HALT_NOT_BRIEF);
        if (limit_ms > 0 && now - worker->began_ms > limit_ms)
            worker_halt(worker, HALT_TIME_LIMIT);
        if (queue->is_stopping && now >= queue->halt_at_ms)
            worker_halt(worker, HALT_SHUTDOWN);
    }
    pthread_mutex_unlock(&queue->lock);
}

static bool renew_lease(Queue *queue, Worker *worker, Error *error) {
    pthread_mutex_lock(&queue->lock);
    Id job = worker->job, lease = worker->lease;
    Progress progress = worker_progress(worker);
    pthread_mutex_unlock(&queue->lock);
    if (id_is_empty(job))
        return true;

    bool held;
    Services *services = queue->services;
    if (!lease_renew(&services->store, job, lease, services->config->lease, &progress, &held,
                     error))
        return false;
    pthread_mutex_lock(&queue->lock);
    if (!held && id_equal(worker->lease, lease))
        worker_halt(worker, HALT_LOST);
    pthread_mutex_unlock(&queue->lock);
    return true;
}

static bool recover_jobs(Queue *queue, Error *error) {
    size_t count = 0;
    bool ok = leases_recover(&queue->services->store, &count, error);
    if (count > 0) {
        queue->recovered += count;
        LOG(queue->services->log, LOG_WARNING, "recovered", LOG_NUMBER("jobs", count));
    }
    return ok;
}

/* While the database was away nobody could renew. So after an outage, living replicas get a whole
 * lease to do that before their jobs are taken. */
static void mind_leases(Queue *queue) {
    double now = clock_ms(), lease_ms = queue->services->config->lease * 1000;
    if (now - queue->renewed_ms < fmin(RENEW_MS_MAX, lease_ms / RENEWALS_PER_LEASE))
        return;
    queue->renewed_ms = now;
    Error error;
    bool ok = true;
    for (size_t i = 0; ok && i < queue->worker_count; i++)
        ok = renew_lease(queue, &queue->workers[i], &error);
    if (!ok || (now - queue->store_failed_ms > lease_ms && !recover_jobs(queue, &error)))
        queue->store_failed_ms = clock_ms();
}

static void mind(void *context) {
    Queue *queue = context;
    halt_overdue_jobs(queue);
    if (queue->services->store.is_shared)
        mind_leases(queue);
}

static void sweep(void *context) {
    Queue *queue = context;
    Services *services = queue->services;
    Error error;
    queue_wake(queue);
    shelf_clear(&services->shelf, clock_ms());
    results_trim(services->results);
    if (disk_was_short()) {
        results_drop_idle(services->results);
        sql_shrink(services->store.sql);
    }
    if (!store_sweep(&services->store, services->config->retention, &error))
        LOG(services->log, LOG_ERROR, "store", LOG_TEXT("code", error.code),
            LOG_TEXT("detail", error.detail));
}

static void hear(void *context, const char *notice) {
    Queue *queue = context;
    Id job = notice ? id_parse(notice, strlen(notice)) : (Id){0};
    if (id_is_empty(job))
        queue_wake(queue);
    if (!notice || !id_is_empty(job))
        queue_job_ended(queue, job);
}

static void listen_to_replicas(void *context) {
    Queue *queue = context;
    sql_listen(queue->services->store.sql, LISTEN_MS, hear, queue);
}

bool upkeep_start(Queue *queue, Error *error) {
    queue->store_failed_ms = -INFINITY;
    return recover_jobs(queue, error) &&
           ticker_start(&queue->minder, MINDER_PAUSE_MS, mind, queue, error) &&
           ticker_start(&queue->sweeper, SWEEPER_PAUSE_MS, sweep, queue, error) &&
           (!queue->services->store.is_shared ||
            ticker_start(&queue->listener, 0, listen_to_replicas, queue, error));
}

void upkeep_stop(Queue *queue) {
    ticker_stop(&queue->minder);
    ticker_stop(&queue->sweeper);
    ticker_stop(&queue->listener);
}
