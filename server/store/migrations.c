#include "server/store/migrations.h"

#include <inttypes.h>
#include <stdio.h>

/* Times are microseconds since 1970 on the database's clock. */
static const char FIRST_TABLES[] =
    "CREATE TABLE jobs ("
    "  id TEXT PRIMARY KEY,"
    "  owner TEXT NOT NULL," /* a hash of the key; empty without keys */
    "  status TEXT NOT NULL,"
    "  created_at BIGINT NOT NULL,"
    "  started_at BIGINT,"
    "  finished_at BIGINT,"
    "  turn BIGINT NOT NULL," /* the queue's order, in which owners take turns */
    "  is_small BIGINT NOT NULL,"
    "  memory BIGINT NOT NULL,"
    "  crashes BIGINT NOT NULL DEFAULT 0,"
    "  lease TEXT," /* new at each claim: only its holder may change a running job */
    "  lease_until BIGINT,"
    "  stage TEXT,"
    "  permille BIGINT,"
    "  data_blob TEXT NOT NULL,"
    "  data_size BIGINT NOT NULL,"
    "  result_blob TEXT,"
    "  result_size BIGINT,"
    "  idempotency_key TEXT,"
    "  fingerprint TEXT," /* of the request that came with that key */
    "  problem_status BIGINT,"
    "  name TEXT,"
    "  problem TEXT," /* this and the rest are JSON */
    "  params TEXT NOT NULL,"
    "  given TEXT,"
    "  warnings TEXT,"
    "  summary TEXT,"
    "  input TEXT);"
    "CREATE INDEX jobs_by_owner ON jobs (owner, created_at, id);"
    "CREATE INDEX jobs_by_status ON jobs (status, owner, created_at, id);"
    /* Without the status in it, SQLite would sort the queue at each claim. */
    "CREATE INDEX jobs_by_turn ON jobs (status, turn, created_at) WHERE status = 'queued';"
    "CREATE INDEX jobs_by_end ON jobs (finished_at) WHERE finished_at IS NOT NULL;"
    "CREATE INDEX jobs_by_data ON jobs (data_blob);"
    "CREATE INDEX jobs_by_result ON jobs (result_blob) WHERE result_blob IS NOT NULL;"
    "CREATE UNIQUE INDEX jobs_by_key ON jobs (owner, idempotency_key)"
    "  WHERE idempotency_key IS NOT NULL;"
    "CREATE TABLE chunks ("
    "  blob_id TEXT NOT NULL, number BIGINT NOT NULL, bytes BYTEA NOT NULL,"
    "  PRIMARY KEY (blob_id, number));"
    "CREATE TABLE loose_blobs (id TEXT PRIMARY KEY, expires_at BIGINT NOT NULL);"
    "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)";

/* Replicas hear "queued" when there is work, and a job's id when it has ended or is gone. */
static const char FIRST_POSTGRES[] =
    "ALTER TABLE chunks ALTER bytes SET STORAGE EXTERNAL;"
    "CREATE FUNCTION now_us() RETURNS BIGINT LANGUAGE sql STABLE AS"
    "  'SELECT (extract(epoch FROM statement_timestamp()) * 1000000)::BIGINT';"
    "CREATE FUNCTION announce_job() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN"
    "  IF TG_OP <> 'DELETE' AND NEW.status = 'queued' THEN"
    "    PERFORM pg_notify('kith_jobs', 'queued');"
    "  ELSIF TG_OP = 'DELETE' OR NEW.status <> 'running' THEN"
    "    PERFORM pg_notify('kith_jobs', OLD.id);"
    "  END IF;"
    "  RETURN NULL;"
    "END $$;"
    "CREATE TRIGGER announce_job AFTER INSERT OR DELETE OR UPDATE OF status ON jobs"
    "  FOR EACH ROW EXECUTE FUNCTION announce_job()";

static const char SECOND_TABLES[] =
    "ALTER TABLE jobs ADD names TEXT;" /* the user's own for the clusters, as JSON */
    "ALTER TABLE jobs ADD earlier_blob TEXT;"
    "ALTER TABLE jobs ADD earlier_size BIGINT;"
    "ALTER TABLE jobs ADD store_version BIGINT NOT NULL DEFAULT 1;" /* of the daemon that took it */
    "ALTER TABLE chunks ADD checksum BIGINT;" /* CRC-32; version 1 kept none */
    "CREATE TABLE models ("
    "  owner TEXT NOT NULL,"
    "  name TEXT NOT NULL,"
    "  version BIGINT NOT NULL,"
    "  created_at BIGINT NOT NULL,"
    "  job TEXT,"
    "  model_blob TEXT NOT NULL,"
    "  model_size BIGINT NOT NULL,"
    "  summary TEXT,"
    "  PRIMARY KEY (owner, name, version));"
    "CREATE INDEX models_by_blob ON models (model_blob)";

/* During a rolling upgrade, an older replica's claim of a newer one's job changes nothing, since it
 * would fail the job for parameters that it does not know. */
static const char SECOND_POSTGRES[] =
    "CREATE FUNCTION skip_change() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN"
    "  RETURN NULL;"
    "END $$;"
    "CREATE TRIGGER keep_from_older BEFORE UPDATE OF status ON jobs FOR EACH ROW"
    "  WHEN (NEW.status = 'running' AND NEW.store_version >"
    "   coalesce(nullif(current_setting('kith.store_version', true), '')::BIGINT, 1))"
    "  EXECUTE FUNCTION skip_change()";

/* A store's version is the number of steps it has had. A released step never changes: add one. */
static const struct {
    const char *common, *postgres;
    const char *index; /* one that it makes */
} STEPS[] = {
    {FIRST_TABLES, FIRST_POSTGRES, "jobs_by_key"},
    {SECOND_TABLES, SECOND_POSTGRES, "models_by_blob"},
};

enum { VERSION = sizeof STEPS / sizeof *STEPS };
_Static_assert(VERSION == STORE_VERSION, "each version has its step");

static bool check_version(int64_t version, Error *error) {
    return (version >= 0 && version <= VERSION) ||
           FAIL_STORE(error,
                      "The store has version %" PRId64 ", from a newer Kith; this one knows "
                      "versions up to %d. The store is unchanged. Upgrade Kith, or use another "
                      "store.",
                      version, VERSION);
}

static bool change_tables(Transaction *transaction, const Engine *engine, int64_t step,
                          Error *error) {
    return sql_script(transaction, STEPS[step].common, error) &&
           (engine != &POSTGRES_ENGINE || sql_script(transaction, STEPS[step].postgres, error));
}

/* A store may have had a step and lost the note of it, as one restored from sqlite3's .dump has. */
static bool apply_step(Transaction *transaction, const Engine *engine, int64_t step, Error *error) {
    char note_version[128];
    snprintf(note_version, sizeof note_version, "%s%" PRId64, engine->write_version, step + 1);
    SqlQuery find = QUERY(engine->find_index, sql_text(STEPS[step].index));
    return sql_run(transaction, &find, error) &&
           (find.rows > 0 || change_tables(transaction, engine, step, error)) &&
           sql_script(transaction, note_version, error);
}

bool migrate(Sql *sql, const Engine *engine, Error *error) {
    int64_t version = 0;
    SqlQuery read = {.text = engine->read_version, .read = sql_read_integer, .context = &version};
    Transaction *transaction = sql_begin(sql, error);
    bool ok = transaction && sql_script(transaction, engine->lock_schema, error) &&
              sql_run(transaction, &read, error) && check_version(version, error);
    for (; ok && version < VERSION; version++)
        ok = apply_step(transaction, engine, version, error);
    return sql_end(transaction, ok, error) && sql_flush(sql, error);
}
