/* Where jobs are kept: SQLite for one daemon, PostgreSQL for replicas. The rest of the daemon does
 * not know which. Every call blocks, and any thread may make it. leases.h has the workers' side. */
#pragma once

#include "server/store/job.h"

typedef struct {
    Sql *sql;
    bool is_shared; /* other daemons may be using it */
} Store;

/* Opens PostgreSQL if `database` is given, and otherwise SQLite in `folder`. Migrates it. */
bool store_open(Store *store, const char *folder, const char *database, Error *error);
void store_close(Store *store);

typedef struct {
    Id id, owner;
    const char *name;
    const JobTexts *texts;
    size_t memory;
    bool is_small;
    const char *idempotency_key; /* or NULL */
    Id fingerprint;              /* of the request, if there is a key */
    size_t queue_limit;          /* how many of the owner's jobs may wait */
    Id source;                   /* the job whose blob `data` is, or empty if that was staged */
    Blob data;
    Bytes bytes;   /* of a staged blob */
    Bytes earlier; /* what it needs of other jobs and models, which may go before it runs */
} NewJob;

/* Queues a job, and reads it back into `job`. If its idempotency key is taken by an equal request,
 * `job` is that earlier job instead. Follow with sql_flush before promising anything. */
bool store_add(Store *store, const NewJob *new_job, Job *job, Error *error);

/* These fail with `job_not_found` for a job that is not there, or is another owner's. Cancelling
 * leaves a job that has ended as it is. A deleted job's data goes at the next sweep. */
bool store_get(Store *store, Id owner, Id id, Job *job, Error *error);
bool store_cancel(Store *store, Id owner, Id id, Job *job, Error *error);
bool store_delete(Store *store, Id owner, Id id, Job *deleted, Error *error);

/* Sets the job's name and its names for the clusters, either perhaps to NULL, and reads it back.
 * Fails with `edit_conflict` if its names are no longer `names_before`. */
bool store_rename(Store *store, Id owner, Id id, const char *name, const char *names_before,
                  const char *names, Job *job, Error *error);

/* A place in the list of jobs, which runs from the newest to the oldest. */
typedef struct {
    int64_t created_us;
    Id id;
} JobCursor;

typedef struct {
    Id owner;
    const char *status; /* or NULL for any */
    JobCursor after;
    size_t limit;
} Listing;

typedef void JobVisitor(void *context, Job *job);
bool store_list(Store *store, const Listing *listing, JobVisitor *visit, void *context,
                Error *error);

/* Of all owners. */
bool store_count(Store *store, JobStatus status, int64_t *count, Error *error);

/* The key that the daemon made for itself. The first call stores `*key`; later ones replace it. */
bool store_keep_key(Store *store, Id *key, Error *error);

/* One round of upkeep: deletes jobs that ended more than `retention_seconds` ago, unless that is 0,
 * and frees the space that nothing needs. */
bool store_sweep(Store *store, double retention_seconds, Error *error);
