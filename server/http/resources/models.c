/* /models and /jobs/{id}/model: saving, listing, fetching and deleting models. */
#include "server/http/resources/models.h"

#include "api/model/summary.h"
#include "api/write/text.h"
#include "server/http/routes.h"

#define MODEL_MEDIA_TYPE "application/octet-stream"

enum { REQUEST_BYTES_MAX = 4096 };

static void offer_as_file(Exchange *exchange, const char *name) {
    reply_header(exchange, MHD_HTTP_HEADER_CONTENT_DISPOSITION, "attachment; filename=\"%s.kith\"",
                 name);
}

Step job_model_get(Exchange *exchange) {
    OpenModel open;
    Step step = model_open_of_job(exchange, exchange->job, true, &open);
    if (step == STEP_REPLY) {
        Sink sink;
        reply_open(exchange, &sink, MODEL_MEDIA_TYPE);
        step = reply_if(saved_model_write(&sink, &open.model, &exchange->task.error) &&
                        reply_finish(exchange, &sink));
    }
    if (step == STEP_REPLY)
        offer_as_file(exchange, exchange->job.text);
    model_close(exchange, &open);
    return step;
}

/* The members of an object, without its braces. */
static void write_members(Sink *sink, const StoredModel *model) {
    sink_format(sink, "\"name\":\"%s\",\"version\":%zu", model->key.name, model->key.version);
    sink_json_key(sink, "created_at");
    sink_json_time(sink, model->created_us / 1000);
    sink_json_key(sink, "job");
    sink_json_text(sink, id_is_empty(model->job) ? NULL : model->job.text);
    sink_json_count(sink, "bytes", model->file.size);
    size_t length = model->summary ? strlen(model->summary) : 0;
    if (length > 2) {
        sink_char(sink, ',');
        sink_bytes(sink, model->summary + 1, length - 2);
    }
}

typedef struct {
    Sink sink;
    size_t count;
} Listed;

static void list_model(void *context, const StoredModel *model) {
    Listed *listed = context;
    sink_comma(&listed->sink, listed->count++);
    sink_char(&listed->sink, '{');
    write_members(&listed->sink, model);
    sink_char(&listed->sink, '}');
}

static void list_version(void *context, const StoredModel *model) {
    Listed *listed = context;
    sink_comma(&listed->sink, listed->count++);
    sink_integer(&listed->sink, (int64_t)model->key.version);
}

Step models_get(Exchange *exchange) {
    Listed listed = {.count = 0};
    reply_open(exchange, &listed.sink, JSON_MEDIA_TYPE);
    sink_text(&listed.sink, "{\"models\":[");
    bool ok = models_list(&exchange->services->store, exchange->owner, list_model, &listed,
                          &exchange->task.error);
    sink_text(&listed.sink, "]}\n");
    return reply_if(ok && reply_finish(exchange, &listed.sink));
}

static bool reply_model(Exchange *exchange, const StoredModel *model) {
    Listed listed = {.count = 0};
    reply_open(exchange, &listed.sink, JSON_MEDIA_TYPE);
    sink_char(&listed.sink, '{');
    write_members(&listed.sink, model);
    sink_text(&listed.sink, ",\"versions\":[");
    bool ok = models_list_versions(&exchange->services->store, &model->key, list_version, &listed,
                                   &exchange->task.error);
    sink_text(&listed.sink, "]}\n");
    return ok && reply_finish(exchange, &listed.sink);
}

static bool pass_on(void *sink, const void *bytes, size_t length, Error *error) {
    (void)error;
    sink_bytes(sink, bytes, length);
    return true;
}

static Step reply_file(Exchange *exchange, const StoredModel *model) {
    if (exchange_is_too_heavy(exchange, model->file.size))
        return STEP_HEAVY;
    Sink sink;
    reply_open(exchange, &sink, MODEL_MEDIA_TYPE);
    if (!blob_read(exchange->services->store.sql, &model->file, pass_on, &sink,
                   &exchange->task.error))
        return STEP_FAIL;
    offer_as_file(exchange, model->key.name);
    return reply_if(reply_finish(exchange, &sink));
}

Step model_get(Exchange *exchange) {
    ModelKey key;
    Format format;
    StoredModel model = {0};
    Step step =
        reply_if(request_model_key(exchange, &key) &&
                 request_format(exchange, (Format[]){FORMAT_JSON, FORMAT_BINARY}, 2, &format) &&
                 models_find(&exchange->services->store, &key, &model, &exchange->task.error));
    if (step == STEP_REPLY)
        step = format == FORMAT_BINARY ? reply_file(exchange, &model)
                                       : reply_if(reply_model(exchange, &model));
    stored_model_free(&model);
    return step;
}

static bool save(Exchange *exchange, const SavedModel *saved, Bytes file, StoredModel *model) {
    model->summary = model_summary_text(saved, &exchange->task.error);
    if (!model->summary || !models_add(&exchange->services->store, model, file, &exchange->task))
        return false;
    exchange->status = MHD_HTTP_CREATED;
    reply_header(exchange, MHD_HTTP_HEADER_LOCATION, "/v%d/models/%s?version=%zu",
                 route_defaults(exchange) + 1, model->key.name, model->key.version);
    return reply_model(exchange, model);
}

static bool save_upload(Exchange *exchange, Bytes file, StoredModel *model) {
    SavedModel saved;
    bool ok =
        saved_model_open(&saved, file, &exchange->task) && save(exchange, &saved, file, model);
    saved_model_free(&saved);
    return ok;
}

static bool read_job_id(Bytes body, Id *job, Error *error) {
    const char *id = NULL;
    json_t *json =
        body.size <= REQUEST_BYTES_MAX ? json_loadb(body.data, body.size, 0, NULL) : NULL;
    bool ok = json_unpack(json, "{s:s!}", "job", &id) == 0;
    if (ok)
        *job = id_parse(id, strlen(id));
    json_decref(json);
    return ok ||
           FAIL(error, ERROR_SYNTAX, "invalid_model",
                "The body must be {\"job\": \"ID\"}, or a model file as `kith fit --model FILE` "
                "and GET /v2/jobs/ID/model make it.");
}

static Step save_job(Exchange *exchange, Bytes body, StoredModel *model) {
    Error *error = &exchange->task.error;
    if (!read_job_id(body, &model->job, error))
        return STEP_FAIL;
    OpenModel open;
    Spool spool = spool_in(exchange->services->config->data);
    Step step = model_open_of_job(exchange, model->job, true, &open);
    if (step == STEP_REPLY) {
        Sink sink;
        Bytes file;
        sink_open(&sink, spool_drain, &spool);
        step =
            reply_if(saved_model_write(&sink, &open.model, error) && sink_finish(&sink, error) &&
                     spool_bytes(&spool, &file, error) && save(exchange, &open.model, file, model));
    }
    spool_free(&spool);
    model_close(exchange, &open);
    return step;
}

Step model_put(Exchange *exchange) {
    StoredModel model = {0};
    Bytes body;
    if (!request_model_key(exchange, &model.key) ||
        !spool_bytes(&exchange->body, &body, &exchange->task.error))
        return STEP_FAIL;
    Step step = is_model_file(body) ? reply_if(save_upload(exchange, body, &model))
                                    : save_job(exchange, body, &model);
    stored_model_free(&model);
    return step;
}

static void forget(void *results, const StoredModel *model) {
    results_forget(results, model->file.id);
    model_metrics_forget(&model->key);
}

Step model_delete(Exchange *exchange) {
    Services *services = exchange->services;
    ModelKey key;
    if (!request_model_key(exchange, &key) ||
        !models_delete(&services->store, &key, forget, services->results, &exchange->task.error))
        return STEP_FAIL;
    exchange->status = MHD_HTTP_NO_CONTENT;
    return STEP_REPLY;
}
