/* One connection to SQLite, with its prepared statements. For one thread at a time. */
#pragma once

#include <stdatomic.h>

#include "server/store/sql.h"

typedef struct SqliteLink SqliteLink;

/* Sets the library up. It has no effect once a connection has been made. */
void sqlite_configure(void);

/* The link sets `*is_damaged` when it meets damage in the file. */
SqliteLink *sqlite_connect(const char *path, atomic_bool *is_damaged, Error *error);

/* Copies the log into the database, as far as it can without waiting for anyone. */
void sqlite_checkpoint(SqliteLink *link);

/* As an Engine takes them. NULL may be disconnected. */
void sqlite_disconnect(void *link);
bool sqlite_is_usable(void *link);
bool sqlite_run(void *link, SqlQuery *query, Error *error);
bool sqlite_script(void *link, const char *statements, Error *error);
