/* The job document. */
#pragma once

#include "api/result/result.h"

/* The parts of the document that a store keeps, each one line of JSON. NULL stands for a part that
 * is not there yet. */
typedef struct {
    char *params;  /* also what params_from_json takes to run the job */
    char *given;   /* those of the parameters that the caller set */
    char *input;   /* what was read */
    char *summary; /* the result without its labels and ids */
    char *warnings;
} JobTexts;

void job_texts_free(JobTexts *texts);

typedef struct {
    const char *id, *name; /* NULL for none */
    const char *status;
    int64_t created_ms, started_ms, finished_ms; /* since 1970; 0 for not yet */
    const char *stage;                           /* "queued", a stage_name() or "done" */
    double fraction;
    JobTexts texts;         /* borrowed */
    const char *user_names; /* see api/result/user_names.h; may be NULL */
    const char *problem;    /* from problem_text(), or NULL */
    bool one_line;          /* otherwise laid out for a person to read, with a final line end */
} JobDocument;

/* Of a job that ran in this process, and succeeded. It borrows its arguments. */
JobDocument job_document_of_run(const char *name, const JobTexts *texts, int64_t started_ms,
                                int64_t finished_ms);

/* With a NULL `result` the labels and ids are left out, as in a list. */
void job_write(Sink *sink, const JobDocument *job, const Result *result);

/* The time of day in the document's unit. */
int64_t job_clock_ms(void);
