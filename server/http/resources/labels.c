/* GET /v1/jobs/{id}/labels: as JSON, or as the user's own table with two more columns. */
#include <jansson.h>

#include "api/write/labels.h"
#include "server/http/lookup.h"
#include "server/http/routes.h"
#include "server/http/table_input.h"

/* A text table goes back in the encoding that it came in, and any other as UTF-8. */
static void open_csv_reply(Exchange *exchange, Sink *sink, const Job *job) {
    char media_type[HEADER_VALUE_SIZE];
    const char *format = "", *encoding = "";
    json_t *input = json_loads(job->texts.input, JSON_ALLOW_NUL, NULL);
    json_unpack(input, "{s:s, s:{s?s}}", "format", &format, "detected", "encoding", &encoding);
    snprintf(media_type, sizeof media_type, "text/csv; charset=%s",
             strcmp(format, "csv") == 0 ? encoding : "utf-8");
    json_decref(input);
    reply_open(exchange, sink, media_type);
}

static Step reply_csv(Exchange *exchange, const Finished *finished) {
    Task *task = &exchange->task;
    TableInput input = table_input_of(exchange);
    Params params = {0};
    Step step = params_from_json(&params, finished->job.texts.params, &task->error)
                    ? table_input_load(exchange, &input, &finished->job.data)
                    : STEP_FAIL;
    if (step == STEP_REPLY) {
        RowLabels labels = row_labels_of(finished->loan.result);
        Sink sink;
        open_csv_reply(exchange, &sink, &finished->job);
        step = reply_if(labeled_csv_write(&sink, input.data, &params.read,
                                          &exchange->services->config->limits, &labels, task) &&
                        reply_finish(exchange, &sink));
    }
    if (step == STEP_REPLY)
        reply_header(exchange, MHD_HTTP_HEADER_CONTENT_DISPOSITION,
                     "attachment; filename=\"clusters-%.8s.csv\"", exchange->job.text);
    params_free(&params);
    table_input_free(exchange, &input);
    return step;
}

static Step reply_json(Exchange *exchange, const Finished *finished) {
    Sink sink;
    reply_open(exchange, &sink, JSON_MEDIA_TYPE);
    labels_write(&sink, finished->loan.result);
    return reply_if(reply_finish(exchange, &sink));
}

Step labels_get(Exchange *exchange) {
    Format format;
    if (!request_format(exchange, (Format[]){FORMAT_JSON, FORMAT_CSV}, 2, &format))
        return STEP_FAIL;
    Finished finished;
    Step step = finished_open(exchange, NEED_LABELS, &finished);
    if (step == STEP_REPLY)
        step =
            format == FORMAT_CSV ? reply_csv(exchange, &finished) : reply_json(exchange, &finished);
    finished_close(exchange, &finished);
    return step;
}
