#include "server/http/resources/common.h"

#include "server/http/state.h"

/* Reading that needs less than this is quick, and is not worth accounting for. */
enum { QUICK_READING_BYTES_MAX = 32 << 20 };

bool job_find(Exchange *exchange, Job *job) {
    Services *services = exchange->services;
    if (!store_get(&services->store, exchange->owner, exchange->job, job, &exchange->task.error))
        return false;
    if (job->status == JOB_RUNNING)
        queue_progress(services->queue, job->id, &job->progress);
    return true;
}

bool job_make_durable(Exchange *exchange) {
    return sql_flush_to(exchange->services->store.sql, exchange->stored, &exchange->task.error);
}

void job_document_write(Sink *sink, const Job *job, const Result *result, bool one_line) {
    JobDocument document = {
        .id = job->id.text,
        .name = job->name,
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

static bool is_too_heavy(const Exchange *exchange, size_t bytes) {
    return exchange->lane != LANE_HEAVY && bytes > QUICK_BYTES_MAX;
}

Step finished_borrow(Exchange *exchange, Need need, Finished *finished) {
    Results *results = exchange->services->results;
    const Blob *blob = &finished->job.result;
    if (!check_succeeded(&finished->job, &exchange->task.error))
        return STEP_FAIL;
    if (!is_too_heavy(exchange, blob->size))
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

TableInput table_input_of(const Exchange *exchange) {
    return (TableInput){.stored = spool_in(exchange->services->config->data)};
}

static Step reserve_memory(Exchange *exchange, TableInput *input, Bytes bytes) {
    const Config *config = exchange->services->config;
    Budget *budget = &exchange->server->memory;
    size_t needed = read_memory(bytes, &config->limits);
    if (needed <= QUICK_READING_BYTES_MAX)
        return STEP_REPLY;
    if (exchange->lane != LANE_HEAVY)
        return STEP_HEAVY;
    if (!budget_check("Reading this table", needed, config->memory, &exchange->task.error))
        return STEP_FAIL;
    budget_return(budget, input->reserved);
    budget_take(budget, needed);
    input->reserved = needed;
    return STEP_REPLY;
}

static bool take_parameter(void *params, const char *name, const char *value, Error *error) {
    return params_set(params, name, value, error);
}

Step table_input_receive(Exchange *exchange, TableInput *input, Params *params) {
    Task *task = &exchange->task;
    Bytes bytes;
    if (!request_each_query(exchange, take_parameter, params))
        return STEP_FAIL;
    if (is_too_heavy(exchange, exchange->body.size))
        return STEP_HEAVY;
    if (!spool_bytes(&exchange->body, &bytes, &task->error))
        return STEP_FAIL;
    Step step = reserve_memory(exchange, input, bytes);
    if (step != STEP_REPLY)
        return step;
    bool ok = body_open(&input->body, bytes, request_header(exchange, "Content-Type"),
                        &exchange->services->config->limits, task) &&
              params_take_body(params, &input->body, &task->error);
    input->data = input->body.data;
    return reply_if(ok);
}

Step table_input_load(Exchange *exchange, TableInput *input, const Blob *data) {
    Error *error = &exchange->task.error;
    if (is_too_heavy(exchange, data->size))
        return STEP_HEAVY;
    if (!blob_read(exchange->services->store.sql, data, spool_drain, &input->stored, error) ||
        !spool_bytes(&input->stored, &input->data, error))
        return STEP_FAIL;
    return reserve_memory(exchange, input, input->data);
}

void table_input_free(Exchange *exchange, TableInput *input) {
    body_free(&input->body);
    spool_free(&input->stored);
    if (input->reserved > 0)
        budget_return(&exchange->server->memory, input->reserved);
}
