/* Fetches the job or the named model that `previous` names. */
#include "api/model/previous.h"
#include "server/http/lookup.h"
#include "server/http/resources/models.h"

/* The job that a named model was made from, if it is still there. */
static Step open_origin(Exchange *exchange, Id job, Finished *origin) {
    Error *error = &exchange->task.error;
    if (id_is_empty(job))
        return STEP_REPLY;
    if (store_get(&exchange->services->store, exchange->owner, job, &origin->job, error))
        return finished_borrow(exchange, NEED_LABELS, origin);
    if (error->kind != ERROR_NOT_FOUND)
        return STEP_FAIL;
    *error = (Error){0};
    return STEP_REPLY;
}

static Step open_named(Exchange *exchange, const char *name, OpenModel *open, Finished *origin) {
    ModelKey key;
    Step step = model_key_of(exchange, bytes_of(name), "previous", &key, &exchange->task.error)
                    ? model_open_named(exchange, &key, open)
                    : STEP_FAIL;
    return step == STEP_REPLY ? open_origin(exchange, open->stored.job, origin) : step;
}

Step previous_fetch(Exchange *exchange, const char *name, Buffer *previous) {
    Error *error = &exchange->task.error;
    Id job = id_parse(name, strlen(name));
    OpenModel open = {0};
    Finished origin = {0};
    Step step = id_is_empty(job) ? open_named(exchange, name, &open, &origin)
                                 : model_open_of_job(exchange, job, true, &open);
    if (step == STEP_REPLY) {
        Sink sink;
        sink_open_memory(&sink, previous);
        const Result *rows = id_is_empty(job) ? origin.loan.result : open.loan.result;
        step =
            reply_if(previous_write(&sink, &open.model, rows, error) && sink_finish(&sink, error));
    }
    if (step == STEP_FAIL)
        error_locate(error, 0, NULL, "previous");
    finished_close(exchange, &origin);
    model_close(exchange, &open);
    return step;
}
