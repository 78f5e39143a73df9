/* One job's way through a pool thread: claim, load, run, store. */
#include <malloc.h>
#include <unistd.h>

#include "core/base/memory.h"
#include "server/base/budget.h"
#include "server/base/outage.h"
#include "server/jobs/workers.h"

enum { RETRY_PAUSE_US = 100000 };

/* A job on less data than this is over sooner than the sleeping threads of a team can help it. */
enum { TEAM_DATA_BYTES_MIN = 64 << 10 };

void worker_halt(Worker *worker, Halt reason) {
    if (worker->halt == HALT_NONE || reason == HALT_LOST)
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
        size_t share = worker->works_alone ? 1 : threads / jobs;
        jobs--;
        threads -= size_min(share, threads);
        worker->task.threads_offered = (int)size_max(share, 1);
    }
}

/* With a zeroed job, leaves the worker idle. */
static void assign(Worker *worker, const Job *job) {
    Queue *queue = worker->queue;
    pthread_mutex_lock(&queue->lock);
    worker->job = job->id;
    worker->lease = job->lease;
    worker->is_small = job->is_small;
    worker->works_alone = job->is_small && job->data.size < TEAM_DATA_BYTES_MIN;
    worker->memory = lease_memory(job, queue->services->config->memory);
    worker->began_ms = clock_ms();
    worker->halt = HALT_NONE;
    task_init(&worker->task, 1);
    queue->load = add_up_load(queue);
    share_threads(queue);
    pthread_mutex_unlock(&queue->lock);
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
    Claim terms = {false, config->memory, config->memory - load.memory, config->lease};
    if (load.jobs < config->workers)
        lease_claim(store, &terms, job, &ignored);
    terms.only_small = true;
    if (id_is_empty(job->id) && load.jobs > 0 && load.small_jobs == 0)
        lease_claim(store, &terms, job, &ignored);

    bool found = !id_is_empty(job->id);
    if (found)
        assign(worker, job);
    pthread_mutex_unlock(&queue->claiming);
    return found;
}

static Checked *read_again(Services *services, const Job *job, Task *task) {
    Checked *checked = NULL;
    Spool spool = spool_in(services->config->data);
    Bytes data;
    Error *error = &task->error;
    bool ok = NEW_ZEROED(checked, 1, error) &&
              params_from_json(&checked->params, job->texts.params, error) &&
              blob_read(services->store.sql, &job->data, spool_drain, &spool, error) &&
              spool_bytes(&spool, &data, error) &&
              submission_check(&checked->submission, data, &checked->params,
                               &services->config->limits, task);
    spool_free(&spool);
    if (ok)
        return checked;
    checked_free(checked);
    return NULL;
}

/* Whether to try the store again after this error. The time limit of the job bounds the tries. */
static bool wait_out(Worker *worker, const Error *error) {
    if (!store_is_out(error) || worker->halt != HALT_NONE)
        return false;
    usleep(RETRY_PAUSE_US);
    return true;
}

static bool compute(Checked *checked, Spool *stored, Task *task) {
    Result result;
    Sink sink;
    if (!submission_run(&checked->submission, &checked->params, &result, task))
        return false;
    sink_open(&sink, spool_drain, stored);
    bool ok = result_write(&sink, &result, &task->error) && sink_finish(&sink, &task->error);
    result_free(&result);
    return ok;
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
        again = !ok && wait_out(worker, error);
    }
    if (!ok || !*held) {
        blob_abandon(services->store.sql, &outcome.result);
        results_forget(services->results, outcome.result.id);
    }
    results_give_back(services->results, &loan);
    return ok;
}

static bool run_and_store(Worker *worker, const Job *job, bool *held) {
    Services *services = worker->queue->services;
    Task *task = &worker->task;
    task_enter(task, STAGE_READ);
    if (!budget_check("This job", job->memory, services->config->memory, &task->error))
        return false;
    Checked *checked = shelf_take(&services->shelf, job->id);
    while (!checked && !(checked = read_again(services, job, task)) &&
           wait_out(worker, &task->error))
        continue;
    Spool stored = spool_in(services->config->data);
    bool ok = checked && compute(checked, &stored, task) &&
              store_result(worker, job, &checked->submission.texts, &stored, held);
    spool_free(&stored);
    checked_free(checked);
    return ok;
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
        LOG_NUMBER("run_ms", ran_ms));
}

static void run_job(Worker *worker, const Job *job) {
    Queue *queue = worker->queue;
    bool held = false;
    bool succeeded = run_and_store(worker, job, &held);
    if (succeeded && held) {
        queue->succeeded++;
        report(worker, job, "succeeded", NULL);
    } else if (!succeeded && worker->halt == HALT_SHUTDOWN) {
        lease_return(&queue->services->store, job, &(Error){0});
        report(worker, job, "requeued", NULL);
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
        if (!job.is_small)
            malloc_trim(0); /* Or each pool thread would keep the peak of its largest job. */
    }
}
