/* One connection to PostgreSQL, on which nothing waits for ever. For one thread at a time. */
#pragma once

#include <libpq-fe.h>

#include "server/store/sql.h"

/* A database, as all of its links see it. */
typedef struct {
    char *target;
    _Atomic double silent_until_ms; /* it has just failed to answer, so nobody waits for it */
} PostgresServer;

typedef struct {
    PostgresServer *server;
    PGconn *connection;
    double patience_ms;
} PostgresLink;

/* Also checks that the database suits Kith. A link that is zeroed or has failed may be closed. */
bool postgres_dial(PostgresLink *link, PostgresServer *server, Error *error);
void postgres_hang_up(PostgresLink *link);

/* Waits for the outcome of a PQsend call that returned `was_sent`. Clear what it gives, which is
 * NULL on failure. A link that got no answer in time is left broken. */
PGresult *postgres_await(PostgresLink *link, int was_sent, Error *error);

/* The same for statements whose rows are not wanted. */
bool postgres_finish(PostgresLink *link, int was_sent, Error *error);
bool postgres_script(PostgresLink *link, const char *statements, Error *error);

bool postgres_has_input(const PostgresLink *link, int milliseconds);
