/* One job: read it, wait for it, cancel it, delete it. */
#include "server/base/outage.h"
#include "server/http/resources/cut.h"
#include "server/http/routes.h"

/* A wait outlasts a store that is away for a while. */
static Step find_or_wait(Exchange *exchange, Job *job) {
    bool is_found = job_find(exchange, job);
    bool is_pending = is_found ? !job_has_ended(job) : store_is_out(&exchange->task.error);
    return is_pending && exchange_may_wait(exchange) ? STEP_WAIT : reply_if(is_found);
}

static Step reply_job(Exchange *exchange, Finished *found, bool with_labels) {
    if (with_labels && found->job.status == JOB_SUCCEEDED) {
        Step step = finished_borrow(exchange, NEED_LABELS, found);
        if (step != STEP_REPLY)
            return step;
    }
    Sink sink;
    reply_open(exchange, &sink, JSON_MEDIA_TYPE);
    job_document_write(&sink, &found->job, found->loan.result, false);
    return reply_if(reply_finish(exchange, &sink));
}

Step job_get(Exchange *exchange) {
    bool with_labels = true;
    Finished found = {0};
    Step step = request_truth(exchange, "labels", &with_labels) ? find_or_wait(exchange, &found.job)
                                                                : STEP_FAIL;
    if (step == STEP_REPLY)
        step = reply_job(exchange, &found, with_labels);
    finished_close(exchange, &found);
    return step;
}

static Step reply_failure(Exchange *exchange, const Job *job) {
    Sink sink;
    exchange->status = job->problem_status;
    reply_open(exchange, &sink, PROBLEM_MEDIA_TYPE);
    sink_text(&sink, job->problem);
    sink_char(&sink, '\n');
    return reply_if(reply_finish(exchange, &sink));
}

static Step reply_outcome(Exchange *exchange, Finished *found) {
    if (found->job.status == JOB_FAILED)
        return reply_failure(exchange, &found->job);
    if (found->job.status == JOB_CANCELED)
        return reply_if(FAIL(&exchange->task.error, ERROR_CANCELED, "job_canceled",
                             "The job was canceled before it finished."));
    exchange->status = job_has_ended(&found->job) ? MHD_HTTP_OK : MHD_HTTP_ACCEPTED;
    return reply_job(exchange, found, true);
}

/* The second half of POST /v1/cluster. */
Step job_await(Exchange *exchange) {
    Finished found = {0};
    Step step = find_or_wait(exchange, &found.job);
    if (step == STEP_REPLY)
        step = exchange_flush(exchange) ? reply_outcome(exchange, &found) : STEP_FAIL;
    finished_close(exchange, &found);
    return step;
}

Step job_cancel(Exchange *exchange) {
    Services *services = exchange->services;
    Finished found = {0};
    Step step = reply_if(store_cancel(&services->store, exchange->owner, exchange->job, &found.job,
                                      &exchange->task.error));
    if (step == STEP_REPLY) {
        queue_job_ended(services->queue, exchange->job);
        step = reply_job(exchange, &found, false);
    }
    finished_close(exchange, &found);
    return step;
}

Step job_delete(Exchange *exchange) {
    Services *services = exchange->services;
    Job job = {0};
    bool ok =
        store_delete(&services->store, exchange->owner, exchange->job, &job, &exchange->task.error);
    if (ok) {
        queue_job_ended(services->queue, job.id);
        results_forget(services->results, job.result.id);
        exchange->status = MHD_HTTP_NO_CONTENT;
    }
    job_free(&job);
    return reply_if(ok);
}
