/* SQL that runs alike on SQLite and PostgreSQL, from any thread.
 *
 * Statements are written for PostgreSQL, with parameters $1, $2 and so on. Both engines know
 * now_us(), the database's clock in microseconds, and SQLite drops the row-locking clauses, which
 * its single writer has no need of. Every call blocks. */
#pragma once

#include <stdint.h>
#include <string.h>

#include "core/base/error.h"

#define STORE_VERSION 2
#define STORE_VERSION_TEXT "2"

enum { SQL_VALUES_MAX = 32 };

typedef enum { SQL_INTEGER, SQL_TEXT, SQL_BYTES } SqlType;

/* A parameter or a column. NULL is a text without `bytes`, and reads as the integer 0. */
typedef struct {
    SqlType type;
    int64_t integer;
    const char *bytes; /* a text is followed by a NUL */
    size_t size;
} SqlValue;

static inline SqlValue sql_integer(int64_t integer) {
    return (SqlValue){.type = SQL_INTEGER, .integer = integer};
}

static inline SqlValue sql_text(const char *text) {
    return (SqlValue){.type = SQL_TEXT, .bytes = text, .size = text ? strlen(text) : 0};
}

static inline SqlValue sql_bytes(const void *bytes, size_t size) {
    return (SqlValue){.type = SQL_BYTES, .bytes = size ? bytes : "", .size = size};
}

/* Takes one row. The columns are valid only during the call. */
typedef bool SqlRowReader(void *context, const SqlValue *columns, Error *error);

typedef struct {
    const char *text; /* a literal: prepared statements are remembered by its address */
    const SqlValue *values;
    size_t value_count;
    SqlRowReader *read; /* may be NULL */
    void *context;
    size_t rows; /* set by the run: how many rows were returned or changed */
} SqlQuery;

/* A query with at least one parameter, which lives until the end of the enclosing block. */
#define QUERY(statement, ...)                                                                      \
    ((SqlQuery){.text = (statement),                                                               \
                .values = (const SqlValue[]){__VA_ARGS__},                                         \
                .value_count = sizeof((const SqlValue[]){__VA_ARGS__}) / sizeof(SqlValue)})

/* A row reader that keeps the first column in the int64_t at `context`. */
bool sql_read_integer(void *context, const SqlValue *columns, Error *error);

typedef struct Sql Sql;
typedef struct Transaction Transaction;
typedef struct Engine Engine;

/* `target` is a folder for SQLite and a connection string for PostgreSQL. */
Sql *sql_open(const Engine *engine, const char *target, Error *error);
void sql_close(Sql *sql);

/* One statement by itself. A read never waits for a write. */
bool sql_read(Sql *sql, SqlQuery *query, Error *error);
bool sql_write(Sql *sql, SqlQuery *query, Error *error);

/* Several statements as one. sql_end commits if `ok`, rolls back if not, and accepts NULL. A thread
 * that is in a transaction must not begin another write. */
Transaction *sql_begin(Sql *sql, Error *error);
bool sql_run(Transaction *transaction, SqlQuery *query, Error *error);
bool sql_script(Transaction *transaction, const char *statements, Error *error);
bool sql_end(Transaction *transaction, bool ok, Error *error);

/* A commit outlives the process at once, and a power cut after this. One flush serves all the
 * threads that wait for it. */
bool sql_flush(Sql *sql, Error *error);

/* A mark stands for the commits so far. Flushing to it costs nothing if anyone has flushed since.
 */
typedef uint64_t SqlMark;
SqlMark sql_mark(const Sql *sql);
bool sql_flush_to(Sql *sql, SqlMark wanted, Error *error);

/* False, with `storage_full`, if `bytes` more would leave the engine no room to work in. */
bool sql_has_room(Sql *sql, size_t bytes, Error *error);

/* False unless the database answers, takes writes and has not been found damaged. */
bool sql_check(Sql *sql, Error *error);

/* Gives back the disk space that is kept only to save time. */
void sql_shrink(Sql *sql);

/* Upkeep that would otherwise fall on a request. For one thread at a time. */
void sql_tidy(Sql *sql);

/* Called with what another process announced, or with NULL if some of that may be lost. */
typedef void SqlListener(void *context, const char *notice);

/* Passes on announcements for up to `milliseconds`, to one thread at a time. Only for an engine
 * that is shared. */
void sql_listen(Sql *sql, int milliseconds, SqlListener *listener, void *context);
