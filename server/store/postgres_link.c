#include "server/store/postgres_link.h"

#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/socket.h>

#include "core/base/task.h"
#include "server/base/disk.h"

/* A statement may take twice the connect_timeout. After silence, those who have queued up for a
 * link fail at once for a while, instead of each waiting in turn. */
enum { PATIENCE_PER_CONNECT_TIMEOUT = 2, SILENCE_MS = 1000, POLL_MS_MAX = 60000 };

/* A replica that freezes inside a transaction must not keep its rows locked. A commit is a
 * promise to a client, so it waits for the disk even where the database is set not to. */
static const char SESSION_SETTINGS[] =
    "SET idle_in_transaction_session_timeout = '10s'; SET client_min_messages = error;"
    "SET kith.store_version = " STORE_VERSION_TEXT ";"
    "SELECT set_config('synchronous_commit', 'on', false)"
    " WHERE current_setting('synchronous_commit') = 'off'";

static bool fail(PGconn *connection, const PGresult *result, Error *error) {
    const char *state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
    if (state && strcmp(state, "53100") == 0)
        return FAIL_STORAGE_FULL(error);
    const char *message = PQerrorMessage(connection);
    return FAIL_STORE(error, "PostgreSQL: %.*s", (int)strcspn(message, "\n"), message);
}

static bool fail_for_silence(Error *error) {
    return FAIL_STORE(error, "PostgreSQL did not answer in time.");
}

static bool await_socket(PostgresLink *link, short events, double deadline_ms) {
    struct pollfd socket = {.fd = PQsocket(link->connection), .events = events};
    while (clock_ms() < deadline_ms)
        if (poll(&socket, 1, (int)fmin(deadline_ms - clock_ms(), POLL_MS_MAX) + 1) > 0)
            return true;
    return poll(&socket, 1, 0) > 0;
}

/* Until PQgetResult would not block. */
static bool await_result(PostgresLink *link, double deadline_ms, Error *error) {
    PGconn *connection = link->connection;
    for (int unsent; (unsent = PQflush(connection)) >= 0 && (unsent || PQisBusy(connection));) {
        if (PQstatus(connection) != CONNECTION_OK)
            break;
        if (!await_socket(link, unsent ? POLLIN | POLLOUT : POLLIN, deadline_ms)) {
            link->server->silent_until_ms = clock_ms() + SILENCE_MS;
            shutdown(PQsocket(connection), SHUT_RDWR);
            return fail_for_silence(error);
        }
        if (!PQconsumeInput(connection))
            return fail(connection, NULL, error);
    }
    return !PQisBusy(connection) || fail(connection, NULL, error);
}

static bool is_success(const PGresult *result) {
    ExecStatusType status = PQresultStatus(result);
    return status == PGRES_COMMAND_OK || status == PGRES_TUPLES_OK || status == PGRES_EMPTY_QUERY;
}

PGresult *postgres_await(PostgresLink *link, int was_sent, Error *error) {
    double deadline_ms = clock_ms() + link->patience_ms;
    PGresult *last = NULL, *next;
    bool ok = was_sent || fail(link->connection, NULL, error);
    while (ok && (ok = await_result(link, deadline_ms, error)) &&
           (next = PQgetResult(link->connection))) {
        PQclear(last);
        last = next;
    }
    if (ok && (is_success(last) || fail(link->connection, last, error)))
        return last;
    PQclear(last);
    return NULL;
}

bool postgres_finish(PostgresLink *link, int was_sent, Error *error) {
    PGresult *result = postgres_await(link, was_sent, error);
    bool ok = result != NULL;
    PQclear(result);
    return ok;
}

bool postgres_script(PostgresLink *link, const char *statements, Error *error) {
    return postgres_finish(link, PQsendQuery(link->connection, statements), error);
}

bool postgres_has_input(const PostgresLink *link, int milliseconds) {
    struct pollfd socket = {.fd = PQsocket(link->connection), .events = POLLIN};
    return poll(&socket, 1, milliseconds) > 0;
}

static void ignore_notice(void *context, const char *message) {
    (void)context, (void)message;
}

/* The defaults come first, so that the operator's string overrides them. They bound the time that
 * a database which has vanished can hold a thread, and pass over a standby. */
static PGconn *connect_to(const char *target) {
    const char *settings[][2] = {
        {"connect_timeout", "5"},
        {"keepalives_idle", "10"},
        {"keepalives_interval", "2"},
        {"keepalives_count", "3"},
        {"tcp_user_timeout", "15000"},
        {"target_session_attrs", "read-write"},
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
    return PQconnectdbParams(names, values, true);
}

static double connect_timeout_ms(PGconn *connection) {
    double seconds = 0;
    PQconninfoOption *options = PQconninfo(connection);
    for (const PQconninfoOption *option = options; option && option->keyword; option++)
        if (strcmp(option->keyword, "connect_timeout") == 0 && option->val)
            seconds = strtod(option->val, NULL);
    PQconninfoFree(options);
    return seconds > 0 ? 1000 * seconds : INFINITY;
}

/* SQL_ASCII passes any bytes through. */
static bool check_encoding(PGconn *connection, Error *error) {
    const char *encoding = PQparameterStatus(connection, "server_encoding");
    return !encoding || strcmp(encoding, "UTF8") == 0 || strcmp(encoding, "SQL_ASCII") == 0 ||
           FAIL_STORE(error,
                      "The database has the encoding %.32s, which cannot hold every name. Make one "
                      "with ENCODING 'UTF8'; pg_dump can move jobs to it.",
                      encoding);
}

bool postgres_dial(PostgresLink *link, PostgresServer *server, Error *error) {
    double began_ms = clock_ms();
    *link = (PostgresLink){.server = server};
    if (began_ms < server->silent_until_ms)
        return fail_for_silence(error);
    PGconn *connection = link->connection = connect_to(server->target);
    PQsetNoticeProcessor(connection, ignore_notice, NULL);
    if (PQstatus(connection) != CONNECTION_OK || PQsetnonblocking(connection, true) != 0) {
        if (clock_ms() - began_ms > SILENCE_MS)
            server->silent_until_ms = clock_ms() + SILENCE_MS;
        return fail(connection, NULL, error);
    }
    link->patience_ms = PATIENCE_PER_CONNECT_TIMEOUT * connect_timeout_ms(connection);
    return check_encoding(connection, error) && postgres_script(link, SESSION_SETTINGS, error);
}

void postgres_hang_up(PostgresLink *link) {
    PQfinish(link->connection);
    link->connection = NULL;
}
