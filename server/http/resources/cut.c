#include "server/http/resources/cut.h"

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
    return params_from_json(&table->params, job->texts.params, &exchange->task.error)
               ? table_input_load(exchange, &table->input, &job->data)
               : STEP_FAIL;
}

void job_table_close(Exchange *exchange, JobTable *table) {
    params_free(&table->params);
    table_input_free(exchange, &table->input);
}

bool request_truth(Exchange *exchange, const char *name, bool *value) {
    static const char *const TRUTHS[] = {"false", "true"};
    size_t choice = *value;
    bool ok = request_choice(exchange, name, TRUTHS, 2, &choice);
    *value = choice;
    return ok;
}
