#include "server/http/resources/earlier.h"

#include "api/earlier.h"
#include "api/result/view.h"
#include "server/http/lookup.h"
#include "server/http/resources/models.h"

static bool check_within(const Params *params, Error *error) {
    if (params->within && !params->source)
        return FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", "within",
                              "`within` names a cluster of an earlier job. Send that job's id as "
                              "`source`, and no data.");
    return params->within || !params->source_clusters ||
           FAIL_PARAMETER(
               error, ERROR_PARAMETER, "invalid_parameter", "source_clusters",
               "`source_clusters` says which cut `within` refers to. Give `within` too.");
}

static Step mark_cluster(Exchange *exchange, const Params *params, const Job *source,
                         Buffer *rows) {
    Task *task = &exchange->task;
    Finished finished = {.job = *source};
    ResultView view = {0};
    Step step = finished_borrow(exchange, NEED_LABELS, &finished);
    if (step == STEP_REPLY)
        step =
            reply_if(result_view(finished.loan.result,
                                 (ViewRequest){.clusters = params->source_clusters}, &view, task) &&
                     earlier_rows_of(&view.result, params->within - 1, rows, &task->error));
    if (step == STEP_FAIL && strcmp(task->error.parameter, "clusters") == 0)
        error_locate(&task->error, 0, NULL, "source_clusters");
    result_view_free(&view);
    finished.job = (Job){0};
    finished_close(exchange, &finished);
    return step;
}

/* The data of a job that was itself run within a cluster is the rows of that cluster. */
static bool inherit_rows(Exchange *exchange, const Job *source, Buffer *rows) {
    Error *error = &exchange->task.error;
    Spool spool = spool_in(exchange->services->config->data);
    Bytes packed;
    Earlier earlier;
    bool ok =
        blob_read(exchange->services->store.sql, &source->earlier, spool_drain, &spool, error) &&
        spool_bytes(&spool, &packed, error) && earlier_open(&earlier, packed, error);
    if (ok)
        buffer_add(rows, earlier.rows);
    spool_free(&spool);
    return ok && buffer_check(rows, error);
}

Step earlier_input_fetch(Exchange *exchange, const Params *params, const Job *source,
                         EarlierInput *input) {
    Error *error = &exchange->task.error;
    Step step = reply_if(check_within(params, error));
    if (step == STEP_REPLY && params->within)
        step = mark_cluster(exchange, params, source, &input->rows);
    else if (step == STEP_REPLY && source->earlier.size > 0)
        step = reply_if(inherit_rows(exchange, source, &input->rows));
    if (step == STEP_REPLY && params->previous)
        step = previous_fetch(exchange, params->previous, &input->model);
    Earlier earlier = {.rows = buffer_bytes(&input->rows), .model = buffer_bytes(&input->model)};
    return step == STEP_REPLY ? reply_if(earlier_pack(&earlier, &input->packed, error)) : step;
}

void earlier_input_free(EarlierInput *input) {
    buffer_free(&input->rows);
    buffer_free(&input->model);
    buffer_free(&input->packed);
}
