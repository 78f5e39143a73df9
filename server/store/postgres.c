/* The engine for replicas: PostgreSQL through libpq, with values in binary form. */
#include <endian.h>
#include <poll.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "core/base/memory.h"
#include "core/base/task.h"
#include "server/store/engine.h"
#include "server/store/postgres_link.h"

/* From the catalogue pg_type, where these numbers are fixed. */
enum { OID_BYTEA = 17, OID_BIGINT = 20, OID_INTEGER = 23, OID_TEXT = 25 };
enum { BINARY_FORMAT = 1 };

/* How long a daemon that starts beside its database waits for it. */
enum { START_WAIT_SECONDS = 10, START_PAUSE_US = 100000 };

typedef struct {
    PostgresServer server;
    PostgresLink listening; /* its connection is NULL while there is none */
} Cluster;

typedef struct {
    PostgresLink wire;
    const char *texts[ENGINE_STATEMENTS_MAX]; /* a statement's name is its place here */
    size_t count;
} Link;

/* libpq's own complaint would quote the string, password and all. */
static bool check_target(const char *target, Error *error) {
    PQconninfoOption *options = PQconninfoParse(target, NULL);
    bool ok = options != NULL;
    PQconninfoFree(options);
    return ok || FAIL_STORE(error, "--database is not a PostgreSQL connection string. Write it as "
                                   "postgresql://user:password@host:5432/database.");
}

static void await_server(const char *target) {
    const char *names[] = {"connect_timeout", "dbname", NULL}, *values[] = {"2", target, NULL};
    time_t end = time(NULL) + START_WAIT_SECONDS;
    while (time(NULL) < end) {
        PGPing answer = PQpingParams(names, values, true);
        if (answer == PQPING_OK || answer == PQPING_NO_ATTEMPT)
            return;
        usleep(START_PAUSE_US);
    }
}

static void *open_cluster(const char *target, Error *error) {
    Cluster *cluster;
    if (!check_target(target, error) || !NEW_ZEROED(cluster, 1, error))
        return NULL;
    cluster->server.target = strdup(target);
    if (!cluster->server.target) {
        free(cluster);
        (void)FAIL_MEMORY(error);
        return NULL;
    }
    await_server(target);
    return cluster;
}

static void close_cluster(void *shared) {
    Cluster *cluster = shared;
    postgres_hang_up(&cluster->listening);
    free(cluster->server.target);
    free(cluster);
}

static void disconnect(void *link) {
    postgres_hang_up(&((Link *)link)->wire);
    free(link);
}

static void *connect_link(void *shared, Error *error) {
    Link *link;
    if (!NEW_ZEROED(link, 1, error))
        return NULL;
    if (postgres_dial(&link->wire, &((Cluster *)shared)->server, error))
        return link;
    disconnect(link);
    return NULL;
}

/* A server speaks to an idle connection only to say goodbye. */
static bool is_usable(void *link) {
    const PostgresLink *wire = &((Link *)link)->wire;
    return PQtransactionStatus(wire->connection) == PQTRANS_IDLE && !postgres_has_input(wire, 0) &&
           clock_ms() >= wire->server->silent_until_ms;
}

typedef struct {
    char text[8];
} Name;

static bool prepare(Link *link, const SqlQuery *query, Name *name, Error *error) {
    size_t place = 0;
    while (place < link->count && link->texts[place] != query->text)
        place++;
    if (place >= ENGINE_STATEMENTS_MAX)
        return FAIL_MEMORY(error);
    snprintf(name->text, sizeof name->text, "s%zu", place);
    if (place < link->count)
        return true;

    static const Oid OIDS[] = {
        [SQL_INTEGER] = OID_BIGINT, [SQL_TEXT] = OID_TEXT, [SQL_BYTES] = OID_BYTEA};
    Oid types[SQL_VALUES_MAX];
    for (size_t i = 0; i < query->value_count; i++)
        types[i] = OIDS[query->values[i].type];
    int was_sent = PQsendPrepare(link->wire.connection, name->text, query->text,
                                 (int)query->value_count, types);
    if (!postgres_finish(&link->wire, was_sent, error))
        return false;
    link->texts[link->count++] = query->text;
    return true;
}

static int send_query(Link *link, const SqlQuery *query, const Name *name) {
    uint64_t integers[SQL_VALUES_MAX];
    const char *values[SQL_VALUES_MAX];
    int sizes[SQL_VALUES_MAX], formats[SQL_VALUES_MAX];
    for (size_t i = 0; i < query->value_count; i++) {
        const SqlValue *value = &query->values[i];
        integers[i] = htobe64((uint64_t)value->integer);
        values[i] = value->type == SQL_INTEGER ? (const char *)&integers[i] : value->bytes;
        sizes[i] = (int)(value->type == SQL_INTEGER ? sizeof integers[i] : value->size);
        formats[i] = BINARY_FORMAT;
    }
    return PQsendQueryPrepared(link->wire.connection, name->text, (int)query->value_count, values,
                               sizes, formats, BINARY_FORMAT);
}

static SqlValue column_value(const PGresult *result, int row, int column) {
    if (PQgetisnull(result, row, column))
        return sql_text(NULL);
    const char *bytes = PQgetvalue(result, row, column);
    Oid type = PQftype(result, column);
    if (type == OID_BIGINT) {
        uint64_t wide;
        memcpy(&wide, bytes, sizeof wide);
        return sql_integer((int64_t)be64toh(wide));
    }
    if (type == OID_INTEGER) {
        uint32_t narrow;
        memcpy(&narrow, bytes, sizeof narrow);
        return sql_integer((int32_t)be32toh(narrow));
    }
    return type == OID_BYTEA ? sql_bytes(bytes, (size_t)PQgetlength(result, row, column))
                             : sql_text(bytes);
}

static bool run(void *opaque, SqlQuery *query, Error *error) {
    Link *link = opaque;
    Name name;
    if (!prepare(link, query, &name, error))
        return false;
    PGresult *result = postgres_await(&link->wire, send_query(link, query, &name), error);
    bool ok = result != NULL;
    query->rows = ok ? strtoul(PQcmdTuples(result), NULL, 10) : 0;
    for (int row = 0; ok && query->read && row < PQntuples(result); row++) {
        SqlValue columns[SQL_VALUES_MAX];
        for (int column = 0; column < PQnfields(result); column++)
            columns[column] = column_value(result, row, column);
        ok = query->read(query->context, columns, error);
    }
    PQclear(result);
    return ok;
}

static bool script(void *link, const char *statements, Error *error) {
    return postgres_script(&((Link *)link)->wire, statements, error);
}

static bool check(void *shared, void *link, Error *error) {
    (void)shared;
    SqlQuery writable = {.text = "SELECT 1 WHERE current_setting('transaction_read_only') = 'off'"
                                 " AND (SELECT count(*) FROM jobs WHERE status = 'running') >= 0"};
    return run(link, &writable, error) &&
           (writable.rows > 0 || FAIL_STORE(error, "PostgreSQL is read-only, as a standby is."));
}

static void listen_for_notices(void *shared, int milliseconds, SqlListener *listener,
                               void *context) {
    Cluster *cluster = shared;
    PostgresLink *wire = &cluster->listening;
    Error ignored;
    if (wire->connection) {
        if (postgres_has_input(wire, milliseconds) && !PQconsumeInput(wire->connection))
            postgres_hang_up(wire);
    } else if (postgres_dial(wire, &cluster->server, &ignored) &&
               postgres_script(wire, "LISTEN kith_jobs", &ignored)) {
        listener(context, NULL);
    } else {
        postgres_hang_up(wire);
        poll(NULL, 0, milliseconds);
    }
    for (PGnotify *notice; wire->connection && (notice = PQnotifies(wire->connection));) {
        listener(context, notice->extra);
        PQfreemem(notice);
    }
}

const Engine POSTGRES_ENGINE = {
    .is_shared = true,
    .readers = 4,
    .writers = 6,
    .begin = "BEGIN ISOLATION LEVEL READ COMMITTED",
    .lock_schema = "SELECT pg_advisory_xact_lock(hashtext('kith schema'));"
                   "CREATE TABLE IF NOT EXISTS schema_version (version BIGINT NOT NULL)",
    .read_version = "SELECT coalesce(max(version), 0) FROM schema_version",
    .write_version = "INSERT INTO schema_version SELECT ",
    .find_index = "SELECT 1 WHERE to_regclass($1) IS NOT NULL",
    .open = open_cluster,
    .close = close_cluster,
    .connect = connect_link,
    .disconnect = disconnect,
    .is_usable = is_usable,
    .run = run,
    .script = script,
    .check = check,
    .listen = listen_for_notices,
};
