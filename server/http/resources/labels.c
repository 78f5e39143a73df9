/* GET /v1/jobs/{id}/labels: as JSON, or as the user's own table with two more columns. */
#include <jansson.h>

#include "api/write/labels.h"
#include "server/http/resources/cut.h"
#include "server/http/routes.h"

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

static Step reply_csv(Exchange *exchange, const JobCut *cut, bool escapes) {
    JobTable table;
    Step step = job_table_open(exchange, &cut->finished.job, &table);
    if (step == STEP_REPLY) {
        RowLabels labels = row_labels_of(cut->result);
        labels.is_verbatim = !escapes;
        Sink sink;
        open_csv_reply(exchange, &sink, &cut->finished.job);
        step = reply_if(labeled_csv_write(&sink, table.input.data, &table.params.read,
                                          &exchange->services->config->limits, &labels,
                                          &exchange->task) &&
                        reply_finish(exchange, &sink));
    }
    if (step == STEP_REPLY)
        reply_header(exchange, MHD_HTTP_HEADER_CONTENT_DISPOSITION,
                     "attachment; filename=\"clusters-%.8s.csv\"", exchange->job.text);
    job_table_close(exchange, &table);
    return step;
}

static Step reply_json(Exchange *exchange, const JobCut *cut) {
    Sink sink;
    reply_open(exchange, &sink, JSON_MEDIA_TYPE);
    if (request_query(exchange, "clusters"))
        named_labels_write(&sink, cut->result);
    else
        labels_write(&sink, cut->result);
    return reply_if(reply_finish(exchange, &sink));
}

Step labels_get(Exchange *exchange) {
    Format format;
    bool escapes = true;
    if (!request_format(exchange, (Format[]){FORMAT_JSON, FORMAT_CSV}, 2, &format) ||
        !request_truth(exchange, "escape", &escapes))
        return STEP_FAIL;
    JobCut cut;
    Step step = job_cut_open(exchange, NEED_LABELS, &cut);
    if (step == STEP_REPLY)
        step =
            format == FORMAT_CSV ? reply_csv(exchange, &cut, escapes) : reply_json(exchange, &cut);
    job_cut_close(exchange, &cut);
    return step;
}
