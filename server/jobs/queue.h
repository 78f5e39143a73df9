/* Runs the store's queued jobs on libuv's thread pool.
 *
 * At most `workers` jobs run at once, if their estimates fit in memory together. When those are all
 * large, or the next job is waiting for memory, one small job at a time may pass. */
#pragma once

#include <uv.h>

#include "server/base/memory_pool.h"
#include "server/config.h"
#include "server/jobs/results.h"
#include "server/jobs/shelf.h"

typedef struct Queue Queue;

/* The most threads that jobs use in the daemon's own process. */
enum { BRIEF_JOBS_THREADS = 64 };

/* What the parts of the daemon share. All of it may be used from any thread. */
typedef struct {
    const Config *config;
    Log *log;
    Store store;
    Results *results;
    Shelf shelf;
    MemoryPool memory;
    Queue *queue;
} Services;

/* Both are called on the loop's thread. */
typedef struct {
    void (*job_ended)(void *context, Id job); /* with an empty id if any job may have */
    void (*stopped)(void *context);           /* after queue_stop, once no job is running */
    void *context;
} QueueObserver;

/* These three belong to the loop's thread. Stopping starts no more jobs, and after `grace_ms` hands
 * the running ones back to the store. Close it once it has stopped; the loop's next turn frees it.
 */
Queue *queue_open(uv_loop_t *loop, Services *services, QueueObserver observer, Error *error);
void queue_stop(Queue *queue, double grace_ms);
void queue_close(Queue *queue);

/* Says that the store has a new job. */
void queue_wake(Queue *queue);

/* Whether a new job, however small, would have to wait for a running one to end. */
bool queue_is_full(Queue *queue);

/* Says that the store has this job as ended or gone. If it is running here, it is stopped. */
void queue_job_ended(Queue *queue, Id job);

/* Overwrites `progress` with fresher news if the job is running here. */
void queue_progress(Queue *queue, Id job, Progress *progress);

/* A fair share of the threads for work that is done beside the running jobs. */
int queue_spare_threads(Queue *queue);

void queue_write_metrics(Queue *queue, Sink *sink);
