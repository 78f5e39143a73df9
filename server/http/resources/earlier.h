/* Fetches what a new job takes from earlier ones: the rows of `within`, and `previous`. */
#pragma once

#include "server/http/exchange.h"

/* Starts zeroed. */
typedef struct {
    Buffer rows, model;
    Buffer packed; /* for Params.earlier and the store */
} EarlierInput;

/* `source` is zeroed if there is none. */
Step earlier_input_fetch(Exchange *exchange, const Params *params, const Job *source,
                         EarlierInput *input);
void earlier_input_free(EarlierInput *input);
