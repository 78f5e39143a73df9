#include "server/store/store.h"

#include "server/store/migrations.h"

enum { EXPIRED_PER_BATCH = 128, BATCHES_PER_SWEEP = 16 };

bool store_open(Store *store, const char *folder, const char *database, Error *error) {
    const Engine *engine = database ? &POSTGRES_ENGINE : &SQLITE_ENGINE;
    *store = (Store){sql_open(engine, database ? database : folder, error), engine->is_shared};
    if (store->sql && migrate(store->sql, engine, error) &&
        (store->is_shared || blobs_expire_all(store->sql, error)))
        return true;
    store_close(store);
    return false;
}

void store_close(Store *store) {
    sql_close(store->sql);
    store->sql = NULL;
}

static bool check_found(const SqlQuery *query, Error *error) {
    return query->rows > 0 ||
           FAIL(error, ERROR_NOT_FOUND, "job_not_found",
                "There is no such job. It may have been deleted, or belong to another key.");
}

static bool find_by_key(Transaction *transaction, const NewJob *new_job, Job *job, Error *error) {
    SqlQuery find = into_job(
        job, QUERY("SELECT" JOB_COLUMNS "FROM jobs WHERE owner = $1 AND idempotency_key = $2",
                   sql_text(new_job->owner.text), sql_text(new_job->idempotency_key)));
    if (!sql_run(transaction, &find, error))
        return false;
    return find.rows == 0 || id_equal(job->fingerprint, new_job->fingerprint) ||
           FAIL(error, ERROR_CONFLICT, "idempotency_conflict",
                "This Idempotency-Key was used with other data or parameters. Use a new key for "
                "a new job.");
}

static bool find_by_id(Transaction *transaction, const NewJob *new_job, Job *job, Error *error) {
    SqlQuery find = into_job(
        job, QUERY("SELECT" JOB_COLUMNS "FROM jobs WHERE id = $1", sql_text(new_job->id.text)));
    return sql_run(transaction, &find, error) && check_found(&find, error);
}

static bool check_queue(Transaction *transaction, const NewJob *new_job, Error *error) {
    int64_t waiting = 0;
    SqlQuery count = QUERY("SELECT count(*) FROM jobs WHERE status = 'queued' AND owner = $1",
                           sql_text(new_job->owner.text));
    count.read = sql_read_integer;
    count.context = &waiting;
    return sql_run(transaction, &count, error) &&
           ((size_t)waiting < new_job->queue_limit ||
            FAIL(error, ERROR_BUSY, "queue_full",
                 "The queue is full: it holds %zu of your jobs (--max-queue). Try again shortly.",
                 new_job->queue_limit));
}

/* The lock keeps the source, and so its data, from being deleted until the new job shares it. */
static bool hold_source(Transaction *transaction, Id source, Error *error) {
    SqlQuery hold = QUERY("SELECT 1 FROM jobs WHERE id = $1 FOR UPDATE", sql_text(source.text));
    return sql_run(transaction, &hold, error) && check_found(&hold, error);
}

/* A job's turn follows that of its owner's last waiting job. An owner with none waiting joins at
 * the front, so one owner's long queue delays another's first job by one turn. */
static bool insert(Transaction *transaction, const NewJob *new_job, const Blob *earlier, Job *job,
                   Error *error) {
    bool has_earlier = earlier->size > 0;
    SqlQuery add = into_job(
        job,
        QUERY("INSERT INTO jobs (id, owner, status, created_at, turn, is_small, memory, data_blob,"
              "  data_size, idempotency_key, fingerprint, name, params, given, warnings, input,"
              "  earlier_blob, earlier_size, store_version)"
              " VALUES ($1, $2, 'queued', now_us(), coalesce("
              "  (SELECT turn + 1 FROM jobs WHERE status = 'queued' AND owner = $2"
              "   ORDER BY created_at DESC LIMIT 1),"
              "  (SELECT min(turn) FROM jobs WHERE status = 'queued'), 0),"
              "  $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15," STORE_VERSION_TEXT ")"
              " ON CONFLICT DO NOTHING RETURNING" JOB_COLUMNS,
              sql_text(new_job->id.text), sql_text(new_job->owner.text),
              sql_integer(new_job->is_small), sql_integer((int64_t)new_job->memory),
              sql_text(new_job->data.id.text), sql_integer((int64_t)new_job->data.size),
              sql_text(new_job->idempotency_key), sql_text(new_job->fingerprint.text),
              sql_text(new_job->name), sql_text(new_job->texts->params),
              sql_text(new_job->texts->given), sql_text(new_job->texts->warnings),
              sql_text(new_job->texts->input), sql_text(has_earlier ? earlier->id.text : NULL),
              sql_integer((int64_t)earlier->size)));
    if (!sql_run(transaction, &add, error))
        return false;
    if (add.rows == 0 && !new_job->idempotency_key) /* An earlier try of this request stored it. */
        return find_by_id(transaction, new_job, job, error);
    if (add.rows == 0) /* Another replica has just taken the key. */
        return find_by_key(transaction, new_job, job, error) &&
               (!id_is_empty(job->id) || check_found(&add, error));
    if (has_earlier && !blob_attach(transaction, earlier, new_job->earlier, error))
        return false;
    return id_is_empty(new_job->source)
               ? blob_attach(transaction, &new_job->data, new_job->bytes, error)
               : hold_source(transaction, new_job->source, error);
}

bool store_add(Store *store, const NewJob *new_job, Job *job, Error *error) {
    Blob earlier = new_job->earlier.size > 0 ? blob_new(new_job->earlier.size) : (Blob){0};
    atomic_bool never = false;
    if (earlier.size > 0 && !blob_stage(store->sql, &earlier, new_job->earlier, &never, error))
        return false;
    Transaction *transaction = sql_begin(store->sql, error);
    bool ok =
        transaction && (!new_job->idempotency_key || find_by_key(transaction, new_job, job, error));
    if (ok && id_is_empty(job->id))
        ok = check_queue(transaction, new_job, error) &&
             insert(transaction, new_job, &earlier, job, error);
    return sql_end(transaction, ok, error);
}

bool store_get(Store *store, Id owner, Id id, Job *job, Error *error) {
    SqlQuery get =
        into_job(job, QUERY("SELECT" JOB_COLUMNS "FROM jobs WHERE id = $1 AND owner = $2",
                            sql_text(id.text), sql_text(owner.text)));
    return sql_read(store->sql, &get, error) && check_found(&get, error);
}

bool store_cancel(Store *store, Id owner, Id id, Job *job, Error *error) {
    SqlQuery cancel =
        QUERY("UPDATE jobs SET status = 'canceled', finished_at = now_us(), lease = NULL"
              " WHERE id = $1 AND owner = $2 AND finished_at IS NULL",
              sql_text(id.text), sql_text(owner.text));
    return sql_write(store->sql, &cancel, error) && sql_flush(store->sql, error) &&
           store_get(store, owner, id, job, error);
}

bool store_rename(Store *store, Id owner, Id id, const char *name, const char *names_before,
                  const char *names, Job *job, Error *error) {
    SqlQuery rename =
        QUERY("UPDATE jobs SET name = $3, names = $5"
              " WHERE id = $1 AND owner = $2 AND coalesce(names, '') = coalesce($4, '')",
              sql_text(id.text), sql_text(owner.text), sql_text(name), sql_text(names_before),
              sql_text(names));
    return sql_write(store->sql, &rename, error) && sql_flush(store->sql, error) &&
           store_get(store, owner, id, job, error) &&
           (rename.rows > 0 ||
            FAIL(error, ERROR_CONFLICT, "edit_conflict",
                 "Another request changed the job's names at the same moment. Try again."));
}

static bool release_blobs(Transaction *transaction, const Job *job, Error *error) {
    return blob_release(transaction, &job->data, error) &&
           blob_release(transaction, &job->earlier, error) &&
           blob_release(transaction, &job->result, error);
}

bool store_delete(Store *store, Id owner, Id id, Job *deleted, Error *error) {
    SqlQuery remove = into_job(
        deleted, QUERY("DELETE FROM jobs WHERE id = $1 AND owner = $2 RETURNING" JOB_COLUMNS,
                       sql_text(id.text), sql_text(owner.text)));
    Transaction *transaction = sql_begin(store->sql, error);
    bool ok = transaction && sql_run(transaction, &remove, error) && check_found(&remove, error) &&
              release_blobs(transaction, deleted, error);
    return sql_end(transaction, ok, error) && sql_flush(store->sql, error);
}

typedef struct {
    JobVisitor *visit;
    void *context;
} Visit;

static bool visit_row(void *context, const SqlValue *columns, Error *error) {
    const Visit *visit = context;
    Job job = {0};
    bool ok = job_read_row(&job, columns, error);
    if (ok)
        visit->visit(visit->context, &job);
    job_free(&job);
    return ok;
}

#define LIST_JOBS(condition)                                                                       \
    "SELECT" JOB_COLUMNS "FROM jobs WHERE owner = $1 AND (created_at, id) < ($2, $3)" condition    \
    " ORDER BY created_at DESC, id DESC LIMIT $4"

bool store_list(Store *store, const Listing *listing, JobVisitor *visit, void *context,
                Error *error) {
    SqlQuery list = QUERY(listing->status ? LIST_JOBS(" AND status = $5") : LIST_JOBS(""),
                          sql_text(listing->owner.text), sql_integer(listing->after.created_us),
                          sql_text(listing->after.id.text), sql_integer((int64_t)listing->limit),
                          sql_text(listing->status));
    list.value_count -= listing->status ? 0 : 1;
    list.read = visit_row;
    list.context = &(Visit){visit, context};
    return sql_read(store->sql, &list, error);
}

bool store_count(Store *store, JobStatus status, int64_t *count, Error *error) {
    SqlQuery query =
        QUERY("SELECT count(*) FROM jobs WHERE status = $1", sql_text(JOB_STATUS_NAMES[status]));
    query.read = sql_read_integer;
    query.context = count;
    return sql_read(store->sql, &query, error);
}

static bool read_key(void *context, const SqlValue *columns, Error *error) {
    Id *key = context;
    *key = id_parse(columns[0].bytes, columns[0].size);
    return !id_is_empty(*key) || FAIL_STORE(error, "The stored key is damaged.");
}

bool store_keep_key(Store *store, Id *key, Error *error) {
    Id offered = *key;
    SqlQuery keep =
        QUERY("INSERT INTO settings VALUES ('api_key', $1)"
              " ON CONFLICT (name) DO UPDATE SET value = settings.value RETURNING value",
              sql_text(offered.text));
    keep.read = read_key;
    keep.context = key;
    return sql_write(store->sql, &keep, error) && sql_flush(store->sql, error);
}

typedef struct {
    Blob blobs[3 * EXPIRED_PER_BATCH];
    size_t count;
} Released;

static void note_blobs(void *context, Job *job) {
    Released *released = context;
    released->blobs[released->count++] = job->data;
    released->blobs[released->count++] = job->earlier;
    released->blobs[released->count++] = job->result;
}

static bool delete_expired(Store *store, double retention_seconds, bool *is_done, Error *error) {
    Released released = {.count = 0};
    SqlQuery remove =
        QUERY("DELETE FROM jobs WHERE id IN (SELECT id FROM jobs WHERE finished_at < now_us() - $1"
              " LIMIT $2 FOR UPDATE SKIP LOCKED) RETURNING" JOB_COLUMNS,
              sql_integer((int64_t)(retention_seconds * 1e6)), sql_integer(EXPIRED_PER_BATCH));
    remove.read = visit_row;
    remove.context = &(Visit){note_blobs, &released};
    Transaction *transaction = sql_begin(store->sql, error);
    bool ok = transaction && sql_run(transaction, &remove, error);
    for (size_t i = 0; ok && i < released.count; i++)
        ok = blob_release(transaction, &released.blobs[i], error);
    *is_done = remove.rows < EXPIRED_PER_BATCH;
    return sql_end(transaction, ok, error);
}

bool store_sweep(Store *store, double retention_seconds, Error *error) {
    bool ok = true, is_done = false;
    for (int batch = 0; ok && !is_done && batch < BATCHES_PER_SWEEP; batch++) {
        is_done = true;
        ok =
            (retention_seconds == 0 || delete_expired(store, retention_seconds, &is_done, error)) &&
            blobs_sweep(store->sql, error);
    }
    sql_tidy(store->sql);
    return ok && sql_flush(store->sql, error);
}
