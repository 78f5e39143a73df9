#include "server/http/table_input.h"

#include "server/http/routes.h"

TableInput table_input_of(const Exchange *exchange) {
    return (TableInput){.stored = spool_in(exchange->services->config->data)};
}

typedef struct {
    const Route *route;
    Params *params;
} Taking;

/* Those that the route lists are the handler's own. */
static bool take_parameter(void *context, const char *name, const char *value, Error *error) {
    const Taking *taking = context;
    for (const char *const *own = taking->route->query; *own; own++)
        if (strcmp(*own, name) == 0)
            return true;
    return params_set(taking->params, name, value, error);
}

Step table_input_receive(Exchange *exchange, TableInput *input, Params *params) {
    Task *task = &exchange->task;
    Bytes bytes;
    *params = params_with(route_defaults(exchange));
    if (!request_each_query(exchange, take_parameter, &(Taking){exchange->route, params}))
        return STEP_FAIL;
    if (exchange_is_too_heavy(exchange, exchange->body.size))
        return STEP_HEAVY;
    if (!spool_bytes(&exchange->body, &bytes, &task->error))
        return STEP_FAIL;
    bool ok = body_open(&input->body, bytes, request_header(exchange, "Content-Type"),
                        &exchange->services->config->limits, task) &&
              params_take_body(params, &input->body, &task->error);
    input->data = input->body.data;
    return reply_if(ok);
}

Step table_input_load(Exchange *exchange, TableInput *input, const Blob *data) {
    Error *error = &exchange->task.error;
    if (exchange->lane == LANE_QUICK || exchange_is_too_heavy(exchange, data->size))
        return STEP_HEAVY;
    return reply_if(
        blob_read(exchange->services->store.sql, data, spool_drain, &input->stored, error) &&
        spool_bytes(&input->stored, &input->data, error));
}

void table_input_free(Exchange *exchange, TableInput *input) {
    (void)exchange;
    body_free(&input->body);
    spool_free(&input->stored);
}
