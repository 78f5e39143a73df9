#include "server/store/leases.h"

#include <stdlib.h>

#include "api/write/problem.h"

#define BACK_IN_QUEUE                                                                              \
    " status = 'queued', lease = NULL, started_at = NULL, stage = NULL, permille = NULL "

static SqlValue microseconds(double seconds) {
    return sql_integer((int64_t)(seconds * 1e6));
}

static SqlValue permille(const Progress *progress) {
    return sql_integer((int64_t)(progress->fraction * 1000));
}

/* The CASE is lease_memory(). */
bool lease_claim(Store *store, const Claim *claim, Job *job, Error *error) {
    Id lease = id_random();
    SqlQuery take = into_job(
        job, QUERY("UPDATE jobs SET status = 'running', started_at = now_us(), stage = 'read',"
                   "  lease = $1, lease_until = now_us() + $2"
                   " WHERE id = (SELECT id FROM jobs WHERE status = 'queued' AND is_small >= $3"
                   "  ORDER BY turn, created_at LIMIT 1 FOR UPDATE SKIP LOCKED)"
                   " AND CASE WHEN memory > $4 OR crashes >= $6 THEN $4 ELSE memory END <= $5"
                   " RETURNING" JOB_COLUMNS,
                   sql_text(lease.text), microseconds(claim->lease_seconds),
                   sql_integer(claim->only_small), sql_integer((int64_t)claim->memory),
                   sql_integer((int64_t)claim->free_memory), sql_integer(CRASHES_MAX - 1)));
    if (sql_write(store->sql, &take, error))
        return true;
    job_free(job);
    return false;
}

size_t lease_memory(const Job *job, size_t memory) {
    return job->memory > memory || job->crashes >= CRASHES_MAX - 1 ? memory : job->memory;
}

bool lease_renew(Store *store, Id id, Id lease, double seconds, const Progress *progress,
                 bool *held, Error *error) {
    SqlQuery renew = QUERY("UPDATE jobs SET lease_until = now_us() + $3, stage = $4, permille = $5"
                           " WHERE id = $1 AND lease = $2",
                           sql_text(id.text), sql_text(lease.text), microseconds(seconds),
                           sql_text(progress->stage), permille(progress));
    bool ok = sql_write(store->sql, &renew, error);
    *held = renew.rows > 0;
    return ok;
}

static bool succeed(Store *store, const Job *job, const Outcome *outcome, bool *held,
                    Error *error) {
    const JobTexts *texts = outcome->texts;
    SqlQuery finish =
        QUERY("UPDATE jobs SET status = 'succeeded', finished_at = now_us(), lease = NULL,"
              "  stage = 'done', permille = 1000, result_blob = $3, result_size = $4, params = $5,"
              "  warnings = $6, summary = $7, input = $8 WHERE id = $1 AND lease = $2",
              sql_text(job->id.text), sql_text(job->lease.text), sql_text(outcome->result.id.text),
              sql_integer((int64_t)outcome->result.size), sql_text(texts->params),
              sql_text(texts->warnings), sql_text(texts->summary), sql_text(texts->input));
    Transaction *transaction = sql_begin(store->sql, error);
    bool ok = transaction && sql_run(transaction, &finish, error);
    *held = finish.rows > 0;
    ok = ok && (!*held || blob_attach(transaction, &outcome->result, outcome->bytes, error));
    return sql_end(transaction, ok, error);
}

static bool fail(Store *store, const Job *job, const Outcome *outcome, bool *held, Error *error) {
    char *problem = problem_text(outcome->failure);
    SqlQuery finish =
        QUERY("UPDATE jobs SET status = 'failed', finished_at = now_us(), lease = NULL,"
              "  stage = $3, permille = $4, problem = $5, problem_status = $6"
              " WHERE id = $1 AND lease = $2",
              sql_text(job->id.text), sql_text(job->lease.text), sql_text(outcome->progress.stage),
              permille(&outcome->progress), sql_text(problem),
              sql_integer(problem_status(outcome->failure->kind)));
    bool ok = problem ? sql_write(store->sql, &finish, error) : FAIL_MEMORY(error);
    *held = finish.rows > 0;
    free(problem);
    return ok;
}

bool lease_finish(Store *store, const Job *job, const Outcome *outcome, bool *held, Error *error) {
    return outcome->failure ? fail(store, job, outcome, held, error)
                            : succeed(store, job, outcome, held, error);
}

bool lease_return(Store *store, const Job *job, Error *error) {
    SqlQuery requeue =
        QUERY("UPDATE jobs SET" BACK_IN_QUEUE ", is_small = $3, memory = $4, crashes = $5"
              " WHERE id = $1 AND lease = $2",
              sql_text(job->id.text), sql_text(job->lease.text), sql_integer(job->is_small),
              sql_integer((int64_t)job->memory), sql_integer(job->crashes));
    return sql_write(store->sql, &requeue, error);
}

#define ORPHANS(condition)                                                                         \
    " WHERE id IN (SELECT id FROM jobs WHERE status = 'running'"                                   \
    "  AND (lease_until < now_us() OR $1 = 0) AND " condition " FOR UPDATE SKIP LOCKED)"

bool leases_recover(Store *store, size_t *count, Error *error) {
    Error failure;
    error_set(&failure, ERROR_INTERNAL, "crashed",
              "The daemon died %d times while running this job, so it is not tried again. The job "
              "may need more memory than the daemon has; the operator's log may say more.",
              CRASHES_MAX);
    char *problem = problem_text(&failure);
    SqlQuery give_up =
        QUERY("UPDATE jobs SET status = 'failed', finished_at = now_us(), lease = NULL,"
              " crashes = crashes + 1, problem = $3, problem_status = $4" //
              ORPHANS("crashes + 1 >= $2"),
              sql_integer(store->is_shared), sql_integer(CRASHES_MAX), sql_text(problem),
              sql_integer(problem_status(failure.kind)));
    SqlQuery requeue =
        QUERY("UPDATE jobs SET crashes = crashes + 1," BACK_IN_QUEUE ORPHANS("crashes + 1 < $2"),
              sql_integer(store->is_shared), sql_integer(CRASHES_MAX));
    bool ok = (problem || FAIL_MEMORY(error)) && sql_write(store->sql, &give_up, error) &&
              sql_write(store->sql, &requeue, error);
    *count = give_up.rows + requeue.rows;
    free(problem);
    return ok;
}
