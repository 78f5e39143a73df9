/* What a database engine supplies to sql.c. `shared` is its state for the whole database, and a
 * `link` is one connection, used by one thread at a time. */
#pragma once

#include "server/base/disk.h"
#include "server/store/sql.h"

enum { ENGINE_STATEMENTS_MAX = 96 };

struct Engine {
    bool is_shared; /* other daemons may work on the same database */
    size_t readers, writers;
    const char *begin;
    const char *lock_schema;   /* keeps other daemons from migrating until the transaction ends */
    const char *read_version;  /* gives 0 for an empty database */
    const char *write_version; /* the number is appended */
    const char *find_index;    /* gives a row if there is one of the name $1 */

    void *(*open)(const char *target, Error *error);
    void (*close)(void *shared);
    void *(*connect)(void *shared, Error *error);
    void (*disconnect)(void *link);
    bool (*is_usable)(void *link); /* alive, and in no transaction */
    bool (*run)(void *link, SqlQuery *query, Error *error);
    bool (*script)(void *link, const char *statements, Error *error);

    bool (*check)(void *shared, void *link, Error *error);

    /* These may be NULL. See sql.h for each. */
    bool (*flush)(void *shared, Error *error);
    bool (*has_room)(void *shared, size_t bytes, Error *error);
    void (*tidy_beside_writers)(void *shared);
    void (*tidy_as_writer)(void *link);
    void (*shrink)(void *link);
    void (*listen)(void *shared, int milliseconds, SqlListener *listener, void *context);
};

extern const Engine SQLITE_ENGINE, POSTGRES_ENGINE;
