/* POST /v1/jobs and POST /v1/cluster: check a table, store it as a job, and perhaps wait. */
#include "core/base/memory.h"
#include "server/http/lookup.h"
#include "server/http/resources/earlier.h"
#include "server/http/routes.h"
#include "server/http/state.h"
#include "server/http/table_input.h"

enum { IDEMPOTENCY_KEY_MAX = 255 };

/* A job within these bounds takes about a second at most, unless it trains networks. */
enum { SMALL_ROWS_MAX = 20000, SMALL_VALUES_MAX = 400000 };

static bool check_idempotency_key(const char *key, Error *error) {
    size_t length = 0;
    while (key && key[length] >= ' ' && key[length] <= '~')
        length++;
    return !key || (!key[length] && length <= IDEMPOTENCY_KEY_MAX) ||
           FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", "Idempotency-Key",
                          "An Idempotency-Key is at most %d printable ASCII characters, such as a "
                          "UUID.",
                          IDEMPOTENCY_KEY_MAX);
}

static Step load_source(Exchange *exchange, TableInput *input, Params *params, NewJob *new_job,
                        Job *source) {
    Error *error = &exchange->task.error;
    if (input->data.size > 0)
        return reply_if(FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", "source",
                                       "source uses the data of an earlier job, so no data may be "
                                       "sent with it. Leave out one or the other."));
    new_job->source = id_parse(params->source, strlen(params->source));
    bool ok =
        store_get(&exchange->services->store, exchange->owner, new_job->source, source, error) &&
        params_inherit_reading(params, source->texts.params, error);
    if (!ok && error->kind == ERROR_NOT_FOUND)
        error_locate(error, 0, NULL, "source");
    new_job->data = source->data;
    return ok ? table_input_load(exchange, input, &new_job->data) : STEP_FAIL;
}

static bool is_small(const Checked *checked) {
    const Dataset *points = &checked->submission.table.points;
    const Options *options = &checked->params.options;
    return points->rows <= SMALL_ROWS_MAX &&
           points->rows * size_max(points->cols, options->clusters) <= SMALL_VALUES_MAX &&
           options->method != METHOD_SPECTRALNET;
}

static Id fingerprint(const NewJob *new_job, Bytes rows) {
    const char *name = new_job->name ? new_job->name : "";
    Id hash = id_hash((Id){0}, new_job->bytes.data, new_job->bytes.size);
    if (rows.size > 0)
        hash = id_hash(hash, rows.data, rows.size);
    hash = id_hash(hash, name, strlen(name));
    return id_hash(hash, new_job->texts->params, strlen(new_job->texts->params));
}

static void describe(NewJob *new_job, const Checked *checked, Bytes data,
                     const EarlierInput *earlier) {
    new_job->name = checked->params.name;
    new_job->texts = &checked->submission.texts;
    new_job->memory = checked->submission.peak_bytes;
    new_job->is_small = is_small(checked);
    new_job->bytes = data;
    new_job->earlier = buffer_bytes(&earlier->packed);
    if (id_is_empty(new_job->source))
        new_job->data = blob_new(data.size);
    if (new_job->idempotency_key)
        new_job->fingerprint = fingerprint(new_job, buffer_bytes(&earlier->rows));
}

/* Leaves the flush to the caller. The shelf may take `*checked` over. */
static bool store_job(Exchange *exchange, const NewJob *new_job, Checked **checked, Job *job) {
    Services *services = exchange->services;
    Task *task = &exchange->task;
    Sql *sql = services->store.sql;
    bool has_own_data = id_is_empty(new_job->source);
    bool ok = !has_own_data ||
              blob_stage(sql, &new_job->data, new_job->bytes, &task->canceled, &task->error);
    if (ok && shelf_put(&services->shelf, new_job->id, *checked))
        *checked = NULL;
    ok = ok && store_add(&services->store, new_job, job, &task->error);
    if (ok && id_equal(job->id, new_job->id)) {
        queue_wake(services->queue);
        shelf_expire_soon(&services->shelf, new_job->id);
    } else {
        checked_free(shelf_take(&services->shelf, new_job->id));
        if (has_own_data)
            blob_abandon(sql, &new_job->data);
    }
    exchange->stored = sql_mark(sql);
    return ok;
}

static bool check_job(Exchange *exchange, Checked *checked, Bytes data,
                      const EarlierInput *earlier) {
    const Config *config = exchange->services->config;
    Task *task = &exchange->task;
    checked->params.earlier = buffer_bytes(&earlier->packed);
    bool ok =
        submission_check(&checked->submission, data, &checked->params, &config->limits, task) &&
        memory_pool_could_hold(&exchange->services->memory, "This job",
                               checked->submission.peak_bytes, &task->error);
    checked->params.earlier = (Bytes){0};
    return ok;
}

static Step submit(Exchange *exchange, Job *job) {
    const Config *config = exchange->services->config;
    Task *task = &exchange->task;
    NewJob new_job = {.id = exchange->job,
                      .owner = exchange->owner,
                      .idempotency_key = request_header(exchange, "Idempotency-Key"),
                      .queue_limit = config->max_queue};
    TableInput input = table_input_of(exchange);
    EarlierInput earlier = {0};
    Job source = {0};
    Checked *checked = NULL;
    Step step = reply_if(admit_while_running(exchange) &&
                         check_idempotency_key(new_job.idempotency_key, &task->error) &&
                         NEW_ZEROED(checked, 1, &task->error));
    if (step == STEP_REPLY)
        step = table_input_receive(exchange, &input, &checked->params);
    if (step == STEP_REPLY && checked->params.source)
        step = load_source(exchange, &input, &checked->params, &new_job, &source);
    if (step == STEP_REPLY)
        step = earlier_input_fetch(exchange, &checked->params, &source, &earlier);
    if (step == STEP_REPLY)
        step = reply_if(check_job(exchange, checked, input.data, &earlier));
    if (step == STEP_REPLY) {
        describe(&new_job, checked, input.data, &earlier);
        step = reply_if(store_job(exchange, &new_job, &checked, job));
    }
    if (step == STEP_REPLY) {
        exchange->job = job->id;
        reply_header(exchange, MHD_HTTP_HEADER_LOCATION, "/v%d/jobs/%s",
                     route_defaults(exchange) + 1, job->id.text);
    }
    checked_free(checked);
    job_free(&source);
    earlier_input_free(&earlier);
    table_input_free(exchange, &input);
    return step;
}

static Step reply_accepted(Exchange *exchange, const Job *job) {
    if (!exchange_flush(exchange))
        return STEP_FAIL;
    Sink sink;
    exchange->status = MHD_HTTP_ACCEPTED;
    reply_open(exchange, &sink, JSON_MEDIA_TYPE);
    job_document_write(&sink, job, NULL, false);
    return reply_if(reply_finish(exchange, &sink));
}

Step jobs_post(Exchange *exchange) {
    Job job = {0};
    Step step = submit(exchange, &job);
    if (step == STEP_REPLY)
        step = reply_accepted(exchange, &job);
    job_free(&job);
    return step;
}

/* A job that starts at once is flushed while it runs. One that has to wait is flushed before the
 * answer, and by then another request has usually done that. */
Step cluster_post(Exchange *exchange) {
    bool must_wait = queue_is_full(exchange->services->queue);
    Job job = {0};
    Step step = submit(exchange, &job);
    job_free(&job);
    if (step != STEP_REPLY)
        return step;
    if (!must_wait && !exchange_flush(exchange))
        return STEP_FAIL;
    exchange->handler = job_await;
    exchange->lane = LANE_STORING;
    return STEP_WAIT;
}
