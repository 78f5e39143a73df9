#include "server/http/resources/cut.h"

#include "api/read/text/unicode.h"

Step job_cut_open(Exchange *exchange, Need need, JobCut *cut) {
    *cut = (JobCut){.result = &cut->view.result};
    ViewRequest request = {.finds_names = need != NEED_LABELS && exchange->lane == LANE_HEAVY};
    if (!request_count(exchange, "clusters", INT32_MAX, &request.clusters))
        return STEP_FAIL;
    Step step = finished_open(exchange, need, &cut->finished);
    if (step != STEP_REPLY)
        return step;
    const Result *whole = cut->finished.loan.result;
    if (request.clusters && exchange_is_too_heavy(exchange, whole->rows * sizeof(int32_t)))
        return STEP_HEAVY;
    request.user_names = cut->finished.job.names;
    return reply_if(result_view(whole, request, &cut->view, &exchange->task));
}

void job_cut_close(Exchange *exchange, JobCut *cut) {
    result_view_free(&cut->view);
    finished_close(exchange, &cut->finished);
}

Step job_table_open(Exchange *exchange, const Job *job, JobTable *table) {
    *table = (JobTable){.input = table_input_of(exchange)};
    Step step = params_from_json(&table->params, job->texts.params, &exchange->task.error)
                    ? table_input_load(exchange, &table->input, &job->data)
                    : STEP_FAIL;
    table->upload =
        (Upload){table->input.data, &table->params.read, &exchange->services->config->limits};
    return step;
}

void job_table_close(Exchange *exchange, JobTable *table) {
    params_free(&table->params);
    table_input_free(exchange, &table->input);
}

bool request_integer(Exchange *exchange, const char *name, int64_t least, int64_t *value) {
    const char *text = request_query(exchange, name);
    char *end = NULL;
    if (!text)
        return true;
    *value = strtoll(text, &end, 10);
    return (!*end && *value >= least && *value <= INT32_MAX) ||
           FAIL_PARAMETER(&exchange->task.error, ERROR_PARAMETER, "invalid_parameter", name,
                          "%s must be a whole number from %d to %d, not \"%s\".", name, (int)least,
                          INT32_MAX, excerpt_of(text).text);
}

bool request_truth(Exchange *exchange, const char *name, bool *value) {
    static const char *const TRUTHS[] = {"false", "true"};
    size_t choice = *value;
    bool ok = request_choice(exchange, name, TRUTHS, 2, &choice);
    *value = choice;
    return ok;
}
