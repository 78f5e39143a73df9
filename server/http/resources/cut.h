/* A finished job's result at the cut that the request names, under the user's own names. */
#pragma once

#include "api/result/view.h"
#include "api/write/rows.h"
#include "server/http/lookup.h"
#include "server/http/table_input.h"

/* A zeroed one may be closed. */
typedef struct {
    Finished finished;
    ResultView view;
    const Result *result; /* the view's */
} JobCut;

/* Reads `clusters` from the query string. STEP_REPLY if the result is there. */
Step job_cut_open(Exchange *exchange, Need need, JobCut *cut);
void job_cut_close(Exchange *exchange, JobCut *cut);

/* The table that the job was sent, with the parameters that say how to read it. */
typedef struct {
    TableInput input;
    Params params;
    Upload upload; /* points into those two */
} JobTable;

/* Close it whatever the outcome. */
Step job_table_open(Exchange *exchange, const Job *job, JobTable *table);
void job_table_close(Exchange *exchange, JobTable *table);

/* These leave `*value` as it is if the parameter is missing. */
bool request_integer(Exchange *exchange, const char *name, int64_t least, int64_t *value);
bool request_truth(Exchange *exchange, const char *name, bool *value);
