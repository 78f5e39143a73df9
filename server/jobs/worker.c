/* One job's way through a pool thread: claim, run, store. */
#include <unistd.h>

#include "core/base/memory.h"
#include "server/base/outage.h"
#include "server/jobs/workers.h"

enum { RETRY_PAUSE_US = 100000 };

void worker_halt(Worker *worker, Halt reason) {
    if (reason > worker->halt)
        worker->halt = reason;
    worker->task.canceled = true;
}

Progress worker_progress(const Worker *worker) {
    Progress progress = {.fraction = worker->task.fraction};
    snprintf(progress.stage, sizeof progress.stage, "%s", stage_name(worker->task.stage));
    return progress;
}

static Load add_up_load(const Queue *queue) {
    Load load = {0};
    for (size_t i = 0; i < queue->worker_count; i++) {
        const Worker *worker = &queue->workers[i];
        load.jobs += !id_is_empty(worker->job);
        load.small_jobs += worker->is_small;
        load.memory += worker->memory;
        load.brief_threads += worker->brief_threads;
        load.is_exclusive |= worker->runs_alone;
    }
    return load;
}

/* Divides the threads evenly among the running jobs, which take up their shares at their next
 * stage. */
static void share_threads(Queue *queue) {
    size_t jobs = queue->load.jobs, threads = queue->services->config->threads;
    for (size_t i = 0; jobs > 0 && i < queue->worker_count; i++) {
        Worker *worker = &queue->workers[i];
        if (id_is_empty(worker->job))
            continue;
        size_t share = threads / jobs;
        if (worker->brief_threads > 0)
            share = size_min(share, worker->brief_threads);
        jobs--;
        threads -= size_min(share, threads);
        worker->task.threads_offered = (int)size_max(share, 1);
    }
}

static void update_load(Queue *queue) {
    queue->load = add_up_load(queue);
    share_threads(queue);
}

/* With a zeroed job, leaves the worker idle. */
static void assign(Worker *worker, const Job *job) {
    Queue *queue = worker->queue;
    pthread_mutex_lock(&queue->lock);
    worker->job = job->id;
    worker->lease = job->lease;
    worker->is_small = job->is_small;
    worker->runs_alone = job->crashes >= CRASHES_MAX - 1;
    size_t threads = attempt_brief_threads(job);
    worker->brief_threads = queue->load.brief_threads + threads <= BRIEF_JOBS_THREADS ? threads : 0;
    worker->setback = SETBACK_NONE;
    worker->memory = lease_memory(job, queue->services->config->memory);
    worker->began_ms = clock_ms();
    worker->halt = HALT_NONE;
    task_init(&worker->task, 1);
    update_load(queue);
    pthread_mutex_unlock(&queue->lock);
}

bool worker_end_brief_run(Worker *worker) {
    pthread_mutex_lock(&worker->queue->lock);
    bool was_halted = worker->halt == HALT_NOT_BRIEF;
    if (was_halted) {
        worker->halt = HALT_NONE;
        worker->task.canceled = false;
    }
    effort_stop(&worker->effort);
    worker->brief_threads = 0;
    update_load(worker->queue);
    pthread_mutex_unlock(&worker->queue->lock);
    return was_halted;
}

void worker_grow_up(Worker *worker) {
    Queue *queue = worker->queue;
    pthread_mutex_lock(&queue->lock);
    worker->is_small = false;
    update_load(queue);
    if (queue->load.jobs - queue->load.small_jobs > queue->services->config->workers)
        worker_halt(worker, HALT_NOT_SMALL);
    pthread_mutex_unlock(&queue->lock);
    queue_wake(queue);
}

void worker_note_memory(Worker *worker, size_t bytes) {
    pthread_mutex_lock(&worker->queue->lock);
    worker->memory = size_max(worker->memory, bytes);
    update_load(worker->queue);
    pthread_mutex_unlock(&worker->queue->lock);
}

/* A store that fails here is tried again at the next sweep. */
static bool claim(Worker *worker, Job *job) {
    Queue *queue = worker->queue;
    const Config *config = queue->services->config;
    Store *store = &queue->services->store;
    Error ignored;
    pthread_mutex_lock(&queue->claiming);
    queue->may_have_work = false;
    Load load = queue_load(queue);
    size_t unclaimed = config->memory - size_min(load.memory, config->memory);
    Claim in_turn = {false, config->memory, unclaimed, config->lease};
    if (load.jobs < config->workers && !memory_pool_awaits_jobs(&queue->services->memory))
        lease_claim(store, &in_turn, job, &ignored);
    /* Whatever the estimates leave, but not all, which is what a job on its last try asks for. */
    Claim passing = {true, config->memory, config->memory - 1, config->lease};
    if (id_is_empty(job->id) && load.jobs > 0 && load.small_jobs == 0 && !load.is_exclusive)
        lease_claim(store, &passing, job, &ignored);

    bool found = !id_is_empty(job->id);
    if (found)
        assign(worker, job);
    pthread_mutex_unlock(&queue->claiming);
    return found;
}

bool worker_waits_out(Worker *worker, const Error *error) {
    if (!store_is_out(error) || worker->halt != HALT_NONE)
        return false;
    usleep(RETRY_PAUSE_US);
    return true;
}

/* The result enters the cache before the commit, so whoever sees the job succeed finds it there. */
static bool store_result(Worker *worker, const Job *job, const JobTexts *texts, Spool *stored,
                         bool *held) {
    Services *services = worker->queue->services;
    Error *error = &worker->task.error;
    Outcome outcome = {.texts = texts, .result = blob_new(stored->size)};
    Loan loan = {0};
    bool ok = spool_bytes(stored, &outcome.bytes, error) &&
              results_adopt(services->results, outcome.result.id, stored, &loan, error);
    for (bool again = ok; again;) {
        ok = blob_stage(services->store.sql, &outcome.result, outcome.bytes, &worker->task.canceled,
                        error) &&
             lease_finish(&services->store, job, &outcome, held, error);
        again = !ok && worker_waits_out(worker, error);
    }
    if (!ok || !*held) {
        blob_abandon(services->store.sql, &outcome.result);
        results_forget(services->results, outcome.result.id);
    }
    results_give_back(services->results, &loan);
    return ok;
}

static bool run_and_store(Worker *worker, const Job *job, bool *held) {
    Spool stored = spool_in(worker->queue->services->config->data);
    JobTexts texts = {0};
    bool ok = attempt_job(worker, job, &stored, &texts) &&
              store_result(worker, job, &texts, &stored, held);
    spool_free(&stored);
    job_texts_free(&texts);
    return ok;
}

static bool deserves_another_try(const Worker *worker, const Job *job) {
    if (worker->halt != HALT_NONE)
        return worker->halt == HALT_SHUTDOWN || worker->halt == HALT_NOT_SMALL;
    return worker->setback == SETBACK_MEMORY ||
           (worker->setback == SETBACK_CRASH && job->crashes + 1 < CRASHES_MAX);
}

/* It goes back with what was learnt of it. */
static void hand_back(Worker *worker, const Job *job) {
    Queue *queue = worker->queue;
    Job known = *job;
    known.is_small = worker->is_small && worker->setback != SETBACK_MEMORY;
    known.memory = worker->runs_alone ? job->memory : worker->memory;
    known.crashes += worker->setback == SETBACK_CRASH;
    while (!lease_return(&queue->services->store, &known, &(Error){0}) &&
           worker->halt != HALT_LOST && !queue->is_stopping)
        usleep(RETRY_PAUSE_US);
}

/* The job must not be left marked as running, so this keeps trying for as long as it is ours. */
static bool store_failure(Worker *worker, const Job *job) {
    Queue *queue = worker->queue;
    Error *failure = &worker->task.error;
    if (worker->halt == HALT_TIME_LIMIT)
        error_set(failure, ERROR_TOO_LARGE, "time_limit",
                  "The job was stopped at the time limit of %g s (--job-timeout). Send less data, "
                  "or ask the operator for more time.",
                  queue->services->config->job_timeout);
    Outcome outcome = {.failure = failure, .progress = worker_progress(worker)};
    bool held = false;
    while (!lease_finish(&queue->services->store, job, &outcome, &held, &(Error){0}) &&
           worker->halt != HALT_LOST && !queue->is_stopping)
        usleep(RETRY_PAUSE_US);
    return held;
}

static void report(Worker *worker, const Job *job, const char *outcome, const Error *failure) {
    Queue *queue = worker->queue;
    double waited_ms = (double)(job->started_us - job->created_us) / 1000;
    double ran_ms = clock_ms() - worker->began_ms;
    histogram_add(&queue->wait_times, waited_ms > 0 ? waited_ms : 0);
    histogram_add(&queue->run_times, ran_ms);
    LOG(queue->services->log, failure ? LOG_WARNING : LOG_INFO, "job",
        LOG_TEXT("job", job->id.text), LOG_TEXT("outcome", outcome),
        LOG_TEXT("code", failure ? failure->code : NULL), LOG_NUMBER("wait_ms", waited_ms),
        LOG_NUMBER("run_ms", ran_ms), LOG_NUMBER("memory_bytes", worker->peak_bytes));
}

static void run_job(Worker *worker, const Job *job) {
    Queue *queue = worker->queue;
    bool held = false;
    bool succeeded = run_and_store(worker, job, &held);
    if (succeeded && held) {
        queue->succeeded++;
        report(worker, job, "succeeded", NULL);
    } else if (!succeeded && deserves_another_try(worker, job)) {
        hand_back(worker, job);
        report(worker, job, "requeued",
               worker->setback == SETBACK_CRASH ? &worker->task.error : NULL);
    } else if (!succeeded && worker->halt != HALT_LOST && store_failure(worker, job)) {
        queue->failed++;
        report(worker, job, "failed", &worker->task.error);
    } else {
        report(worker, job, "dropped", NULL);
    }
}

void worker_run(Worker *worker) {
    Queue *queue = worker->queue;
    for (Job job = {0}; !queue->is_stopping && claim(worker, &job); job_free(&job)) {
        queue_wake(queue);
        run_job(worker, &job);
        assign(worker, &(Job){0});
        queue_announce(queue, job.id);
    }
}
