/* The job that a request is about, and its result. */
#pragma once

#include "server/http/exchange.h"

/* Reads the exchange's job, with its latest progress. */
bool job_find(Exchange *exchange, Job *job);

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
