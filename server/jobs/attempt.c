/* One try at computing a job's result. Starting a process would be most of a brief job's time, so
 * that runs on the pool's thread, and moves to a process only if it proves not to be brief. */
#include "core/base/memory.h"
#include "server/jobs/compute.h"
#include "server/jobs/workers.h"

enum { BRIEF_DATA_BYTES_MAX = 128 << 10, BRIEF_MEMORY_BYTES_MAX = 64 << 20 };

/* A job on less data than this is over sooner than the sleeping threads of a team can help it. */
enum { TEAM_DATA_BYTES_MIN = 64 << 10, BRIEF_TEAM_MAX = 4 };

void stored_input_free(StoredInput *input) {
    spool_free(&input->data);
    spool_free(&input->earlier);
}

static bool fetch(Worker *worker, const Blob *blob, Spool *spool) {
    Services *services = worker->queue->services;
    Error *error = &worker->task.error;
    bool ok = id_is_empty(blob->id);
    for (bool again = !ok; again; again = !ok && worker_waits_out(worker, error)) {
        spool_free(spool);
        ok = blob_read(services->store.sql, blob, spool_drain, spool, error);
    }
    return ok;
}

static bool fetch_input(Worker *worker, const Job *job, StoredInput *input) {
    input->data = input->earlier = spool_in(worker->queue->services->config->data);
    return fetch(worker, &job->data, &input->data) && fetch(worker, &job->earlier, &input->earlier);
}

static Checked *read_again(Worker *worker, const Job *job) {
    Task *task = &worker->task;
    StoredInput stored;
    JobInput input = {.params = job->texts.params};
    Checked *checked = NULL;
    if (fetch_input(worker, job, &stored) && spool_bytes(&stored.data, &input.data, &task->error) &&
        spool_bytes(&stored.earlier, &input.earlier, &task->error))
        checked = compute_check(&input, &worker->queue->services->config->limits, task);
    stored_input_free(&stored);
    return checked;
}

/* `*is_final` is false if it failed only for want of time or memory. */
static bool run_here(Worker *worker, const Job *job, Spool *result, JobTexts *texts,
                     bool *is_final) {
    Services *services = worker->queue->services;
    Share share = {&services->memory, SHARE_SMALL, .most = BRIEF_MEMORY_BYTES_MAX,
                   .canceled = &worker->task.canceled};
    Checked *checked = shelf_take(&services->shelf, job->id);
    share_open(&share);
    effort_start_thread(&worker->effort);
    if (!checked)
        checked = read_again(worker, job);
    bool ok = checked && compute_result(checked, spool_drain, result, texts, &worker->task) &&
              spool_finish(result, &worker->task.error);
    share_close(&share);
    worker->peak_bytes = share.peak;
    checked_free(checked);
    bool was_too_slow = worker_end_brief_run(worker);
    *is_final = ok || (share.refused == 0 && !was_too_slow);
    return ok;
}

static bool run_apart(Worker *worker, const Job *job, Spool *result, JobTexts *texts) {
    StoredInput input;
    checked_free(shelf_take(&worker->queue->services->shelf, job->id));
    spool_free(result);
    job_texts_free(texts);
    bool ok = fetch_input(worker, job, &input) && child_run(worker, job, &input, result, texts);
    stored_input_free(&input);
    return ok;
}

/* One that was running at a crash may have been its cause. */
size_t attempt_brief_threads(const Job *job) {
    if (!job->is_small || job->crashes > 0 || job->data.size > BRIEF_DATA_BYTES_MAX)
        return 0;
    return job->data.size < TEAM_DATA_BYTES_MIN ? 1 : BRIEF_TEAM_MAX;
}

bool attempt_job(Worker *worker, const Job *job, Spool *result, JobTexts *texts) {
    bool is_final = false;
    task_enter(&worker->task, STAGE_READ);
    if (!memory_pool_could_hold(&worker->queue->services->memory, "This job", job->memory,
                                &worker->task.error))
        return false;
    bool ok = worker->brief_threads > 0 && run_here(worker, job, result, texts, &is_final);
    return is_final ? ok : run_apart(worker, job, result, texts);
}
