/* PATCH /v2/jobs/{id}: the user's own names for a job and its clusters. */
#include "api/read/text/unicode.h"
#include "api/result/user_names.h"
#include "server/http/resources/cut.h"
#include "server/http/routes.h"

enum { PATCH_BYTES_MAX = 1 << 20, TRIES_MAX = 8 };

static bool check_members(json_t *patch, Error *error) {
    for (void *member = json_object_iter(patch); member;
         member = json_object_iter_next(patch, member)) {
        const char *key = json_object_iter_key(member);
        if (strcmp(key, "name") != 0 && strcmp(key, "names") != 0)
            return FAIL_PARAMETER(error, ERROR_PARAMETER, "unknown_parameter", key,
                                  "Only `name` and `names` can be changed, not \"%s\".",
                                  excerpt_of(key).text);
    }
    json_t *name = json_object_get(patch, "name");
    return !name || json_is_string(name) || json_is_null(name) ||
           FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", "name",
                          "`name` must be a text, or null for none.");
}

static bool read_patch(Exchange *exchange, json_t **patch) {
    Error *error = &exchange->task.error;
    Bytes bytes;
    if (exchange->body.size > PATCH_BYTES_MAX)
        return FAIL(error, ERROR_TOO_LARGE, "body_too_large",
                    "The names take more than %d bytes. Send some at a time.", PATCH_BYTES_MAX);
    if (!spool_bytes(&exchange->body, &bytes, error))
        return false;
    json_error_t fault = {.text = "it is no object"};
    *patch = json_loadb(bytes.data, bytes.size, JSON_REJECT_DUPLICATES, &fault);
    if (!json_is_object(*patch))
        return FAIL(error, ERROR_SYNTAX, "invalid_json",
                    "The body must be JSON such as {\"name\": \"May\", \"names\": {\"0\": "
                    "\"Regulars\"}}%s%s.",
                    *patch ? "" : ": ", *patch ? "" : excerpt_of(fault.text).text);
    return check_members(*patch, error);
}

static bool store_patch(Exchange *exchange, json_t *patch, const JobCut *cut, Job *renamed) {
    Error *error = &exchange->task.error;
    const Job *job = &cut->finished.job;
    json_t *name = json_object_get(patch, "name"), *changes = json_object_get(patch, "names");
    Params title = {0};
    char *names = NULL;
    bool ok =
        (!json_is_string(name) || params_set(&title, "name", json_string_value(name), error)) &&
        (!changes || (names = user_names_change(job->names, cut->finished.loan.result, cut->result,
                                                changes, error))) &&
        store_rename(&exchange->services->store, exchange->owner, job->id,
                     name ? title.name : job->name, job->names, changes ? names : job->names,
                     renamed, error);
    free(names);
    params_free(&title);
    return ok;
}

/* A job can have a name in any state, and its clusters only once it has them. */
static Step try_patch(Exchange *exchange, json_t *patch, Job *renamed) {
    JobCut cut = {0};
    Step step = json_object_get(patch, "names") ? job_cut_open(exchange, NEED_LABELS, &cut)
                                                : reply_if(job_find(exchange, &cut.finished.job));
    if (step == STEP_REPLY)
        step = reply_if(store_patch(exchange, patch, &cut, renamed));
    job_cut_close(exchange, &cut);
    return step;
}

static Step apply_patch(Exchange *exchange, json_t *patch, Job *renamed) {
    Step step = try_patch(exchange, patch, renamed);
    for (int tries = 1; tries < TRIES_MAX && step == STEP_FAIL &&
                        strcmp(exchange->task.error.code, "edit_conflict") == 0;
         tries++)
        step = try_patch(exchange, patch, renamed);
    exchange->stored = sql_mark(exchange->services->store.sql);
    return step == STEP_REPLY ? reply_if(exchange_flush(exchange)) : step;
}

Step job_patch(Exchange *exchange) {
    json_t *patch = NULL;
    Job renamed = {0};
    Step step = read_patch(exchange, &patch) ? apply_patch(exchange, patch, &renamed) : STEP_FAIL;
    if (step == STEP_REPLY) {
        Sink sink;
        reply_open(exchange, &sink, JSON_MEDIA_TYPE);
        job_document_write(&sink, &renamed, NULL, false);
        step = reply_if(reply_finish(exchange, &sink));
    }
    job_free(&renamed);
    json_decref(patch);
    return step;
}
