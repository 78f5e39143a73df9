#include "server/http/table_input.h"

#include "server/http/routes.h"
#include "server/http/state.h"

/* Reading that needs less than this is quick, and is not worth accounting for. */
enum { QUICK_READING_BYTES_MAX = 32 << 20 };

TableInput table_input_of(const Exchange *exchange) {
    return (TableInput){.stored = spool_in(exchange->services->config->data)};
}

static Step reserve_memory(Exchange *exchange, TableInput *input, Bytes bytes) {
    const Config *config = exchange->services->config;
    Budget *budget = &exchange->server->memory;
    size_t needed = read_memory(bytes, &config->limits);
    if (needed <= QUICK_READING_BYTES_MAX)
        return STEP_REPLY;
    if (exchange->lane != LANE_HEAVY)
        return STEP_HEAVY;
    if (!budget_check("Reading this table", needed, config->memory, &exchange->task.error))
        return STEP_FAIL;
    budget_return(budget, input->reserved);
    budget_take(budget, needed);
    input->reserved = needed;
    return STEP_REPLY;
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
    Step step = reserve_memory(exchange, input, bytes);
    if (step != STEP_REPLY)
        return step;
    bool ok = body_open(&input->body, bytes, request_header(exchange, "Content-Type"),
                        &exchange->services->config->limits, task) &&
              params_take_body(params, &input->body, &task->error);
    input->data = input->body.data;
    return reply_if(ok);
}

Step table_input_load(Exchange *exchange, TableInput *input, const Blob *data) {
    Error *error = &exchange->task.error;
    if (exchange_is_too_heavy(exchange, data->size))
        return STEP_HEAVY;
    if (!blob_read(exchange->services->store.sql, data, spool_drain, &input->stored, error) ||
        !spool_bytes(&input->stored, &input->data, error))
        return STEP_FAIL;
    return reserve_memory(exchange, input, input->data);
}

void table_input_free(Exchange *exchange, TableInput *input) {
    body_free(&input->body);
    spool_free(&input->stored);
    if (input->reserved > 0)
        budget_return(&exchange->server->memory, input->reserved);
}
