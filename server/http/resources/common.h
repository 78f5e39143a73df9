/* The steps that the handlers of several resources share. */
#pragma once

#include "server/http/routes.h"

/* Reads the exchange's job, with its latest progress. */
bool job_find(Exchange *exchange, Job *job);

/* Waits until the job that this exchange has made is on disk. */
bool job_make_durable(Exchange *exchange);

/* The job document, with labels if `result` is given. */
void job_document_write(Sink *sink, const Job *job, const Result *result, bool one_line);

/* A job that has succeeded, and its result. A zeroed one may be closed. */
typedef struct {
    Job job;
    Loan loan;
} Finished;

/* STEP_REPLY if the result is there. finished_borrow is for a job that is already read. */
Step finished_open(Exchange *exchange, Need need, Finished *finished);
Step finished_borrow(Exchange *exchange, Need need, Finished *finished);
void finished_close(Exchange *exchange, Finished *finished);

/* A table that is being read, with memory set aside for that. Start with table_input_of(). */
typedef struct {
    Body body;
    Spool stored;
    Bytes data;
    size_t reserved;
} TableInput;

TableInput table_input_of(const Exchange *exchange);

/* Unwraps the request's body, and adds its parameters to those of the query string. */
Step table_input_receive(Exchange *exchange, TableInput *input, Params *params);

/* Fetches the data of a stored job instead. */
Step table_input_load(Exchange *exchange, TableInput *input, const Blob *data);

void table_input_free(Exchange *exchange, TableInput *input);
