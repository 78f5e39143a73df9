#include "server/store/job.h"

#include "core/base/memory.h"

const char *const JOB_STATUS_NAMES[JOB_STATUS_COUNT] = {"queued", "running", "succeeded", "failed",
                                                        "canceled"};

/* In the order of JOB_COLUMNS. */
enum {
    COLUMN_ID,
    COLUMN_STATUS,
    COLUMN_CREATED_AT,
    COLUMN_STARTED_AT,
    COLUMN_FINISHED_AT,
    COLUMN_IS_SMALL,
    COLUMN_MEMORY,
    COLUMN_CRASHES,
    COLUMN_LEASE,
    COLUMN_STAGE,
    COLUMN_PERMILLE,
    COLUMN_DATA_BLOB,
    COLUMN_DATA_SIZE,
    COLUMN_RESULT_BLOB,
    COLUMN_RESULT_SIZE,
    COLUMN_FINGERPRINT,
    COLUMN_PROBLEM_STATUS,
    COLUMN_NAME,
    COLUMN_PROBLEM,
    COLUMN_PARAMS,
    COLUMN_GIVEN,
    COLUMN_WARNINGS,
    COLUMN_SUMMARY,
    COLUMN_INPUT,
    COLUMN_NAMES,
    COLUMN_EARLIER_BLOB,
    COLUMN_EARLIER_SIZE,
};

void job_free(Job *job) {
    free(job->name);
    free(job->names);
    free(job->problem);
    job_texts_free(&job->texts);
    *job = (Job){0};
}

static Id id_in(SqlValue column) {
    return id_parse(column.bytes, column.size);
}

static JobStatus status_in(SqlValue column) {
    JobStatus status = JOB_QUEUED;
    while (status < JOB_CANCELED && strcmp(column.bytes, JOB_STATUS_NAMES[status]) != 0)
        status++;
    return status;
}

static bool copy_text(char **copy, SqlValue column, Error *error) {
    *copy = column.bytes ? strdup(column.bytes) : NULL;
    return *copy || !column.bytes || FAIL_MEMORY(error);
}

bool job_read_row(void *context, const SqlValue *columns, Error *error) {
    Job *job = context;
    job_free(job);
    *job = (Job){
        .id = id_in(columns[COLUMN_ID]),
        .status = status_in(columns[COLUMN_STATUS]),
        .created_us = columns[COLUMN_CREATED_AT].integer,
        .started_us = columns[COLUMN_STARTED_AT].integer,
        .finished_us = columns[COLUMN_FINISHED_AT].integer,
        .is_small = columns[COLUMN_IS_SMALL].integer != 0,
        .memory = (size_t)columns[COLUMN_MEMORY].integer,
        .crashes = (int)columns[COLUMN_CRASHES].integer,
        .lease = id_in(columns[COLUMN_LEASE]),
        .progress.fraction = (double)columns[COLUMN_PERMILLE].integer / 1000,
        .data = {id_in(columns[COLUMN_DATA_BLOB]), (size_t)columns[COLUMN_DATA_SIZE].integer},
        .result = {id_in(columns[COLUMN_RESULT_BLOB]), (size_t)columns[COLUMN_RESULT_SIZE].integer},
        .earlier = {id_in(columns[COLUMN_EARLIER_BLOB]),
                    (size_t)columns[COLUMN_EARLIER_SIZE].integer},
        .fingerprint = id_in(columns[COLUMN_FINGERPRINT]),
        .problem_status = (int)columns[COLUMN_PROBLEM_STATUS].integer,
    };
    const char *stage = columns[COLUMN_STAGE].bytes;
    snprintf(job->progress.stage, sizeof job->progress.stage, "%s", stage ? stage : "queued");
    return copy_text(&job->name, columns[COLUMN_NAME], error) &&
           copy_text(&job->names, columns[COLUMN_NAMES], error) &&
           copy_text(&job->problem, columns[COLUMN_PROBLEM], error) &&
           copy_text(&job->texts.params, columns[COLUMN_PARAMS], error) &&
           copy_text(&job->texts.given, columns[COLUMN_GIVEN], error) &&
           copy_text(&job->texts.warnings, columns[COLUMN_WARNINGS], error) &&
           copy_text(&job->texts.summary, columns[COLUMN_SUMMARY], error) &&
           copy_text(&job->texts.input, columns[COLUMN_INPUT], error);
}
