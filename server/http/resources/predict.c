/* POST /jobs/{id}/predict and /models/{name}/predict: labels for new rows, from a cached model. */
#include "api/write/prediction.h"
#include "server/http/resources/cut.h"
#include "server/http/resources/models.h"
#include "server/http/routes.h"

/* Each row costs a search, so far fewer bytes count as heavy here than elsewhere. */
enum { QUICK_BODY_BYTES_MAX = 32 << 10 };

typedef struct {
    Format format;
    bool escapes;
    Params params;
    TableInput input;
} Request;

/* Clients of /v1 were promised that a job's prediction refuses every parameter of the method. */
static bool check_cut(Exchange *exchange, const OpenModel *open, const Params *params) {
    return params->options.clusters == 0 || open->stored.key.version > 0 ||
           route_defaults(exchange) != DEFAULTS_V1 ||
           FAIL_PARAMETER(&exchange->task.error, ERROR_PARAMETER, "invalid_parameter", "clusters",
                          "`clusters` cannot be set for a prediction under /v1. Send the same "
                          "request to /v2/jobs/%s/predict.",
                          exchange->job.text);
}

/* A text table goes back in the encoding that it came in, and any other as UTF-8. */
static bool reply_csv(Exchange *exchange, const Request *request, const Labeled *labeled) {
    const Detected *detected = &labeled->table.detected;
    char media_type[HEADER_VALUE_SIZE];
    snprintf(media_type, sizeof media_type, "text/csv; charset=%s",
             detected->delimiter ? detected->encoding : "utf-8");
    RowLabels rows = labeled_rows(labeled);
    rows.is_verbatim = !request->escapes;
    Sink sink;
    reply_open(exchange, &sink, media_type);
    return labeled_csv_write(&sink, request->input.data, &request->params.read,
                             &exchange->services->config->limits, &rows, &exchange->task) &&
           reply_finish(exchange, &sink);
}

static bool reply_json(Exchange *exchange, const Labeled *labeled, const Drift *drift) {
    Sink sink;
    reply_open(exchange, &sink, JSON_MEDIA_TYPE);
    return prediction_write(&sink, labeled, drift, &exchange->task) &&
           reply_finish(exchange, &sink);
}

static bool reply(Exchange *exchange, const OpenModel *open, const Request *request) {
    Task *task = &exchange->task;
    const ModelKey *key = &open->stored.key;
    Labeled labeled = {0};
    DriftCounts counts = {0};
    Drift drift = {0};
    bool ok = prediction_check(&request->params, &task->error) &&
              check_cut(exchange, open, &request->params) &&
              labeled_read(&labeled, &open->model, request->input.data, &request->params,
                           &exchange->services->config->limits, &counts, task) &&
              drift_report(&open->model, &counts, &drift, task) &&
              (request->format == FORMAT_CSV ? reply_csv(exchange, request, &labeled)
                                             : reply_json(exchange, &labeled, &drift));
    if (ok && drift.measured)
        reply_header(exchange, "Kith-Drift", "%s", drift_verdict_name(drift.verdict));
    if (ok && key->version > 0) {
        reply_header(exchange, "Kith-Model-Version", "%zu", key->version);
        model_metrics_note(key, labeled.prediction.rows, &drift);
    }
    free(drift.moved);
    drift_counts_free(&counts);
    labeled_free(&labeled);
    return ok;
}

/* With the model of the job in the path, unless there is a `key`. */
static Step predict_with(Exchange *exchange, const ModelKey *key) {
    if (exchange->lane != LANE_HEAVY && exchange->body.size > QUICK_BODY_BYTES_MAX)
        return STEP_HEAVY;
    Request request = {.escapes = true, .input = table_input_of(exchange)};
    /* A client of /v1 may send any Accept header, and gets JSON unless it names a format. */
    bool negotiates = route_defaults(exchange) != DEFAULTS_V1 || request_query(exchange, "format");
    if ((negotiates &&
         !request_format(exchange, (Format[]){FORMAT_JSON, FORMAT_CSV}, 2, &request.format)) ||
        !request_truth(exchange, "escape", &request.escapes))
        return STEP_FAIL;
    OpenModel open;
    Step step = key ? model_open_named(exchange, key, &open)
                    : model_open_of_job(exchange, exchange->job, false, &open);
    if (step == STEP_REPLY && open.model.embedder.width > 0 && exchange->lane != LANE_HEAVY)
        step = STEP_HEAVY;
    if (step == STEP_REPLY)
        step = table_input_receive(exchange, &request.input, &request.params);
    if (step == STEP_REPLY)
        step = reply_if(reply(exchange, &open, &request));
    params_free(&request.params);
    table_input_free(exchange, &request.input);
    model_close(exchange, &open);
    return step;
}

Step predict_post(Exchange *exchange) {
    return predict_with(exchange, NULL);
}

Step model_predict_post(Exchange *exchange) {
    ModelKey key;
    return request_model_key(exchange, &key) ? predict_with(exchange, &key) : STEP_FAIL;
}
