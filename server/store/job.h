/* A job as the store holds it. */
#pragma once

#include "api/write/job.h"
#include "server/store/blobs.h"

typedef enum {
    JOB_QUEUED,
    JOB_RUNNING,
    JOB_SUCCEEDED,
    JOB_FAILED,
    JOB_CANCELED,
    JOB_STATUS_COUNT,
} JobStatus;

extern const char *const JOB_STATUS_NAMES[JOB_STATUS_COUNT];

typedef struct {
    char stage[16];
    double fraction;
} Progress;

/* A zeroed one may be freed. */
typedef struct {
    Id id;
    JobStatus status;
    int64_t created_us, started_us, finished_us; /* 0 for not yet */
    bool is_small;
    size_t memory; /* the estimate of its peak */
    int crashes;   /* how often a daemon has died while running it */
    Id lease;
    Progress progress; /* as last stored */
    Blob data, result;
    Blob earlier; /* see NewJob; its id is empty for none */
    Id fingerprint;
    char *name;
    char *names;   /* the user's own for the clusters, as JSON, or NULL */
    char *problem; /* of a failed job, with its HTTP status */
    int problem_status;
    JobTexts texts;
} Job;

static inline bool job_has_ended(const Job *job) {
    return job->status != JOB_QUEUED && job->status != JOB_RUNNING;
}

void job_free(Job *job);

/* The columns that job_read_row takes into the Job at `context`, which it frees first. */
#define JOB_COLUMNS                                                                                \
    " id, status, created_at, started_at, finished_at, is_small, memory, crashes, lease, stage,"   \
    " permille, data_blob, data_size, result_blob, result_size, fingerprint, problem_status,"      \
    " name, problem, params, given, warnings, summary, input, names, earlier_blob, earlier_size "
SqlRowReader job_read_row;

/* The query, with its rows going to `job`. */
static inline SqlQuery into_job(Job *job, SqlQuery query) {
    query.read = job_read_row;
    query.context = job;
    return query;
}
