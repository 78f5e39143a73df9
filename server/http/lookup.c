#include "server/http/lookup.h"

bool job_find(Exchange *exchange, Job *job) {
    Services *services = exchange->services;
    if (!store_get(&services->store, exchange->owner, exchange->job, job, &exchange->task.error))
        return false;
    if (job->status == JOB_RUNNING)
        queue_progress(services->queue, job->id, &job->progress);
    return true;
}

void job_document_write(Sink *sink, const Job *job, const Result *result, bool one_line) {
    JobDocument document = {
        .id = job->id.text,
        .name = job->name,
        .user_names = job->names,
        .status = JOB_STATUS_NAMES[job->status],
        .created_ms = job->created_us / 1000,
        .started_ms = job->started_us / 1000,
        .finished_ms = job->finished_us / 1000,
        .stage = job->progress.stage,
        .fraction = job->progress.fraction,
        .texts = job->texts,
        .problem = job->problem,
        .one_line = one_line,
    };
    job_write(sink, &document, result);
}

static bool check_succeeded(const Job *job, Error *error) {
    switch (job->status) {
    case JOB_SUCCEEDED:
        return true;
    case JOB_FAILED:
        return FAIL(error, ERROR_CONFLICT, "job_failed",
                    "The job failed, so it has no result. The job's error says why.");
    case JOB_CANCELED:
        return FAIL(error, ERROR_CONFLICT, "job_canceled",
                    "The job was canceled, so it has no result. To run it again, submit with "
                    "source=%s.",
                    job->id.text);
    default:
        return FAIL(error, ERROR_CONFLICT, "job_not_finished",
                    "The job is still %s. Wait for it by asking for the job with the header "
                    "Prefer: wait=60.",
                    JOB_STATUS_NAMES[job->status]);
    }
}

/* Labels alone are quickly opened and written, whatever else the result holds. */
static size_t bytes_to_open(const Blob *blob, Need need) {
    enum { LABELS_PART = 64 };
    return need == NEED_LABELS ? blob->size / LABELS_PART : blob->size;
}

Step finished_borrow(Exchange *exchange, Need need, Finished *finished) {
    Results *results = exchange->services->results;
    const Blob *blob = &finished->job.result;
    if (!check_succeeded(&finished->job, &exchange->task.error))
        return STEP_FAIL;
    if (exchange->lane < LANE_LIGHT && (need != NEED_LABELS || blob->size > QUICK_BYTES_MAX))
        return STEP_HEAVY;
    if (!exchange_is_too_heavy(exchange, bytes_to_open(blob, need)))
        return reply_if(results_borrow(results, blob, need, &finished->loan, &exchange->task));
    return results_borrow_if_ready(results, blob, need, &finished->loan) ? STEP_REPLY : STEP_HEAVY;
}

Step finished_open(Exchange *exchange, Need need, Finished *finished) {
    *finished = (Finished){0};
    return job_find(exchange, &finished->job) ? finished_borrow(exchange, need, finished)
                                              : STEP_FAIL;
}

void finished_close(Exchange *exchange, Finished *finished) {
    results_give_back(exchange->services->results, &finished->loan);
    job_free(&finished->job);
}
