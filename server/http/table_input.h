/* A table that a request reads. */
#pragma once

#include "server/http/exchange.h"

/* Start with table_input_of(). */
typedef struct {
    Body body;
    Spool stored;
    Bytes data;
} TableInput;

TableInput table_input_of(const Exchange *exchange);

/* Unwraps the request's body, and makes `params` of the route's defaults, the query string and the
 * body's own parameters. The caller frees them, also on failure. */
Step table_input_receive(Exchange *exchange, TableInput *input, Params *params);

/* Fetches the data of a stored job instead. */
Step table_input_load(Exchange *exchange, TableInput *input, const Blob *data);

void table_input_free(Exchange *exchange, TableInput *input);
