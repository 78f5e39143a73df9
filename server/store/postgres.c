/* The engine for replicas: PostgreSQL through libpq, with values in binary form. */
#include <endian.h>
#include <libpq-fe.h>
#include <poll.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "core/base/memory.h"
#include "server/store/engine.h"

/* From the catalogue pg_type, where these numbers are fixed. */
enum { OID_BYTEA = 17, OID_BIGINT = 20, OID_INTEGER = 23, OID_TEXT = 25 };
enum { BINARY_FORMAT = 1 };

/* How long a daemon that starts beside its database waits for it. */
enum { START_WAIT_SECONDS = 10, START_PAUSE_US = 100000 };

/* A replica that freezes inside a transaction must not keep its rows locked. A commit is a
 * promise to a client, so it waits for the disk even where the database is set not to. */
static const char SESSION_SETTINGS[] =
    "SET idle_in_transaction_session_timeout = '10s'; SET client_min_messages = error;"
    "SET kith.store_version = " STORE_VERSION_TEXT ";"
    "SELECT set_config('synchronous_commit', 'on', false)"
    " WHERE current_setting('synchronous_commit') = 'off'";

typedef struct {
    char *target;
    PGconn *listening; /* NULL while there is no connection */
} Cluster;

typedef struct {
    PGconn *connection;
    const char *texts[ENGINE_STATEMENTS_MAX]; /* a statement's name is its place here */
    size_t count;
} Link;

static bool fail(PGconn *connection, const PGresult *result, Error *error) {
    const char *state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
    if (state && strcmp(state, "53100") == 0)
        return FAIL_STORAGE_FULL(error);
    const char *message = PQerrorMessage(connection);
    return FAIL_STORE(error, "PostgreSQL: %.*s", (int)strcspn(message, "\n"), message);
}

static bool succeeded(PGconn *connection, const PGresult *result, Error *error) {
    ExecStatusType status = PQresultStatus(result);
    return status == PGRES_COMMAND_OK || status == PGRES_TUPLES_OK ||
           fail(connection, result, error);
}

static bool finish(PGconn *connection, PGresult *result, Error *error) {
    bool ok = succeeded(connection, result, error);
    PQclear(result);
    return ok;
}

static void ignore_notice(void *context, const char *message) {
    (void)context, (void)message;
}

/* The defaults come first, so that the operator's string overrides them. They bound the time that
 * a database which has vanished can hold a thread. */
static PGconn *dial(const char *target, Error *error) {
    const char *settings[][2] = {
        {"connect_timeout", "5"},
        {"keepalives_idle", "10"},
        {"keepalives_interval", "2"},
        {"keepalives_count", "3"},
        {"tcp_user_timeout", "15000"},
        {"fallback_application_name", "kith"},
        {"dbname", target},
        {"client_encoding", "UTF8"},
    };
    enum { COUNT = sizeof settings / sizeof *settings };
    const char *names[COUNT + 1] = {0}, *values[COUNT + 1] = {0};
    for (size_t i = 0; i < COUNT; i++) {
        names[i] = settings[i][0];
        values[i] = settings[i][1];
    }
    PGconn *connection = PQconnectdbParams(names, values, true);
    PQsetNoticeProcessor(connection, ignore_notice, NULL);
    bool ok = PQstatus(connection) == CONNECTION_OK || fail(connection, NULL, error);
    if (ok && finish(connection, PQexec(connection, SESSION_SETTINGS), error))
        return connection;
    PQfinish(connection);
    return NULL;
}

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
    cluster->target = strdup(target);
    if (!cluster->target) {
        free(cluster);
        (void)FAIL_MEMORY(error);
        return NULL;
    }
    await_server(target);
    return cluster;
}

static void close_cluster(void *shared) {
    Cluster *cluster = shared;
    PQfinish(cluster->listening);
    free(cluster->target);
    free(cluster);
}

static void disconnect(void *link) {
    PQfinish(((Link *)link)->connection);
    free(link);
}

static void *connect_link(void *shared, Error *error) {
    Link *link;
    if (!NEW_ZEROED(link, 1, error))
        return NULL;
    link->connection = dial(((Cluster *)shared)->target, error);
    if (link->connection)
        return link;
    free(link);
    return NULL;
}

static bool has_input(PGconn *connection, int milliseconds) {
    struct pollfd socket = {.fd = PQsocket(connection), .events = POLLIN};
    return poll(&socket, 1, milliseconds) > 0;
}

/* A server speaks to an idle connection only to say goodbye. */
static bool is_usable(void *link) {
    PGconn *connection = ((Link *)link)->connection;
    return PQtransactionStatus(connection) == PQTRANS_IDLE && !has_input(connection, 0);
}

typedef struct {
    char text[8];
} Name;

static bool prepare(Link *link, const Query *query, Name *name, Error *error) {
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
    PGresult *result =
        PQprepare(link->connection, name->text, query->text, (int)query->value_count, types);
    if (!finish(link->connection, result, error))
        return false;
    link->texts[link->count++] = query->text;
    return true;
}

static PGresult *execute(Link *link, const Query *query, const Name *name) {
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
    return PQexecPrepared(link->connection, name->text, (int)query->value_count, values, sizes,
                          formats, BINARY_FORMAT);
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

static bool run(void *opaque, Query *query, Error *error) {
    Link *link = opaque;
    Name name;
    if (!prepare(link, query, &name, error))
        return false;
    PGresult *result = execute(link, query, &name);
    bool ok = succeeded(link->connection, result, error);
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
    PGconn *connection = ((Link *)link)->connection;
    return finish(connection, PQexec(connection, statements), error);
}

static PGconn *start_listening(const char *target) {
    Error ignored;
    PGconn *connection = dial(target, &ignored);
    if (connection && finish(connection, PQexec(connection, "LISTEN kith_jobs"), &ignored))
        return connection;
    PQfinish(connection);
    return NULL;
}

static void listen_for_notices(void *shared, int milliseconds, SqlListener *listener,
                               void *context) {
    Cluster *cluster = shared;
    if (!cluster->listening) {
        cluster->listening = start_listening(cluster->target);
        if (cluster->listening)
            listener(context, NULL);
        else
            poll(NULL, 0, milliseconds);
    } else if (has_input(cluster->listening, milliseconds) && !PQconsumeInput(cluster->listening)) {
        PQfinish(cluster->listening);
        cluster->listening = NULL;
    }
    for (PGnotify *notice; cluster->listening && (notice = PQnotifies(cluster->listening));) {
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
    .open = open_cluster,
    .close = close_cluster,
    .connect = connect_link,
    .disconnect = disconnect,
    .is_usable = is_usable,
    .run = run,
    .script = script,
    .listen = listen_for_notices,
};
