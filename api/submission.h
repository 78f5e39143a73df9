/* A job from start to end, the same for the daemon and the command line:
 *
 *     body_open, params_take_body, submission_check, submission_run, job_write
 *
 * A checked submission holds its table. Keep it until the job runs, or free it and check again. */
#pragma once

#include "api/model/previous.h"
#include "api/params.h"
#include "api/read/table.h"
#include "api/result/result.h"
#include "api/write/job.h"

typedef struct {
    Table table;
    size_t table_bytes; /* about what the submission holds now */
    size_t peak_bytes;  /* an upper estimate of what running it holds, the table included */
    JobTexts texts;     /* what the job's document says so far */
    Previous *previous; /* private; NULL unless it is a refit */
    Warnings warnings;  /* private */
    double read_ms;     /* private */
} Submission;

/* Checks the parameters, reads a Body's `data` and checks that it can be clustered as asked. The
 * submission borrows nothing unless `params->read.borrows` allows it. On failure the task holds the
 * error and the submission is empty. */
bool submission_check(Submission *submission, Bytes data, const Params *params,
                      const Limits *limits, Task *task);

/* Clusters, once, with the parameters that were checked; the task may be another. The table's
 * arrays move to `result`, and `texts` becomes those of the finished job. On failure the task holds
 * the error and `result` is empty. */
bool submission_run(Submission *submission, const Params *params, Result *result, Task *task);

void submission_free(Submission *submission);
