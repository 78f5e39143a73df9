/* Finds the model that a request is about. */
#include "server/http/lookup.h"
#include "server/http/resources/models.h"
#include "server/http/routes.h"

#define ALPHANUMERICS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

/* So a name needs no escape in a path, a header or a metric, and is never a job's id. */
static bool is_model_name(const char *name, size_t length) {
    return strspn(name, ALPHANUMERICS) > 0 && strspn(name, ALPHANUMERICS "._-") == length &&
           id_is_empty(id_parse(name, length));
}

bool model_key_of(const Exchange *exchange, Bytes name, const char *parameter, ModelKey *key,
                  Error *error) {
    *key = (ModelKey){.owner = exchange->owner};
    memcpy(key->name, name.data, size_min(name.size, MODEL_NAME_MAX));
    return is_model_name(key->name, name.size) ||
           FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_model_name", parameter,
                          "A model's name has up to %d letters, digits, dots, hyphens and "
                          "underscores, starts with a letter or digit, and is not a job's id.",
                          MODEL_NAME_MAX);
}

bool request_model_key(Exchange *exchange, ModelKey *key) {
    return model_key_of(exchange, route_argument(exchange), NULL, key, &exchange->task.error) &&
           request_count(exchange, "version", INT32_MAX, &key->version) &&
           (key->version > 0 || !request_query(exchange, "version") ||
            FAIL_PARAMETER(&exchange->task.error, ERROR_PARAMETER, "invalid_parameter", "version",
                           "Versions are numbered from 1."));
}

Step model_open_named(Exchange *exchange, const ModelKey *key, OpenModel *open) {
    Results *results = exchange->services->results;
    const Blob *file = &open->stored.file;
    *open = (OpenModel){0};
    if (!models_find(&exchange->services->store, key, &open->stored, &exchange->task.error))
        return STEP_FAIL;
    if (exchange_is_too_heavy(exchange, file->size)) {
        if (!results_borrow_if_ready(results, file, NEED_MODEL_FILE, &open->loan))
            return STEP_HEAVY;
    } else if (!results_borrow(results, file, NEED_MODEL_FILE, &open->loan, &exchange->task)) {
        return STEP_FAIL;
    }
    open->model = *open->loan.model;
    return STEP_REPLY;
}

Step model_open_of_job(Exchange *exchange, Id job, bool finds_names, OpenModel *open) {
    Finished finished = {0};
    *open = (OpenModel){0};
    Step step = store_get(&exchange->services->store, exchange->owner, job, &finished.job,
                          &exchange->task.error)
                    ? finished_borrow(exchange, NEED_MODEL, &finished)
                    : STEP_FAIL;
    open->job = finished.job;
    open->loan = finished.loan;
    if (step != STEP_REPLY)
        return step;
    ViewRequest request = {.user_names = open->job.names, .finds_names = finds_names};
    if (!result_view(open->loan.result, request, &open->view, &exchange->task))
        return STEP_FAIL;
    open->model = saved_model_renamed(open->loan.model, &open->view.result);
    return STEP_REPLY;
}

void model_close(Exchange *exchange, OpenModel *open) {
    result_view_free(&open->view);
    results_give_back(exchange->services->results, &open->loan);
    job_free(&open->job);
    stored_model_free(&open->stored);
}
