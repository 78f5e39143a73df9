/* The inside of the queue, shared by its files: queue.c on the loop's thread, upkeep.c on threads
 * of its own, and the rest on the pool's. */
#pragma once

#include "server/base/effort.h"
#include "server/base/metrics.h"
#include "server/base/ticker.h"
#include "server/jobs/queue.h"
#include "server/store/leases.h"

/* Why a running job was told to stop. */
typedef enum {
    HALT_NONE,
    HALT_NOT_BRIEF,
    HALT_NOT_SMALL,
    HALT_TIME_LIMIT,
    HALT_SHUTDOWN,
    HALT_LOST
} Halt;

/* Why a job that failed deserves another try. */
typedef enum { SETBACK_NONE, SETBACK_MEMORY, SETBACK_CRASH } Setback;

typedef struct {
    Queue *queue;
    uv_work_t work;
    bool is_on_pool; /* the loop's alone */

    /* Under the queue's lock. */
    Id job, lease; /* empty while it has none */
    bool is_small, runs_alone;
    size_t brief_threads; /* the most, while it runs in the daemon's own process; otherwise 0 */
    size_t memory;        /* its estimate, or the most that it has asked for if that is more */
    double began_ms;
    _Atomic Halt halt;
    Task task;
    Effort effort; /* of a brief run */

    /* Its own thread's alone. */
    Setback setback;
    size_t peak_bytes; /* of its last try */
    char failure_code[WARNING_CODE_SIZE];
} Worker;

/* What is running. */
typedef struct {
    size_t jobs, small_jobs, memory, brief_threads;
    bool is_exclusive; /* a job is on its last try */
} Load;

enum { ENDED_MAX = 256 };

struct Queue {
    Services *services;
    QueueObserver observer;
    uv_async_t signal;
    Ticker minder, sweeper, listener;
    atomic_bool may_have_work, is_stopping;
    _Atomic double halt_at_ms;
    bool has_stopped; /* the loop's alone */

    /* The minder's alone. */
    double renewed_ms, store_failed_ms;

    pthread_mutex_t claiming; /* held from looking at what is free until it is taken */
    pthread_mutex_t lock;     /* never held while calling the store */
    Id ended[ENDED_MAX];      /* jobs that the observer has yet to hear of */
    size_t ended_count;
    Load load;

    _Atomic uint64_t succeeded, failed, recovered;
    Histogram wait_times, run_times;

    size_t worker_count; /* one more than `workers`, for the small job that may pass */
    Worker workers[];
};

Load queue_load(Queue *queue);

/* Tells the observer to look at this job again, or with an empty id at all jobs. */
void queue_announce(Queue *queue, Id job);

/* Claims and runs jobs until there is none that it may take. */
void worker_run(Worker *worker);

/* These two need the queue's lock. */
void worker_halt(Worker *worker, Halt reason);
Progress worker_progress(const Worker *worker);

/* Whether to try the store again after this error. The time limit of the job bounds the tries. */
bool worker_waits_out(Worker *worker, const Error *error);

/* What a job tells its queue as it learns its true size. The first is true if the run was halted
 * for not being brief. Growing up halts a job that is running only because it was small. */
bool worker_end_brief_run(Worker *worker);
void worker_grow_up(Worker *worker);
void worker_note_memory(Worker *worker, size_t bytes);

/* attempt.c: the threads for a run in the daemon's process, or 0 if the job needs its own. */
size_t attempt_brief_threads(const Job *job);
bool attempt_job(Worker *worker, const Job *job, Spool *result, JobTexts *texts);

typedef struct {
    Spool data, earlier;
} StoredInput;

void stored_input_free(StoredInput *input);

/* child.c: runs the job in a process of its own. It frees the input once that has started. */
bool child_run(Worker *worker, const Job *job, StoredInput *input, Spool *result, JobTexts *texts);

/* Recovers what an earlier run left behind, and starts the tickers. */
bool upkeep_start(Queue *queue, Error *error);
void upkeep_stop(Queue *queue);
