#include "server/store/sqlite_link.h"

#include <sqlite3.h>
#include <time.h>

#include "core/base/memory.h"
#include "server/store/engine.h"

/* The log is emptied by sql_tidy, away from any request. A commit does it only past 1 GiB. Its file
 * keeps up to 256 MiB, more than a busy second fills, since growing costs more than overwriting. */
static const char LINK_SETTINGS[] =
    "PRAGMA synchronous = NORMAL; PRAGMA temp_store = MEMORY; PRAGMA secure_delete = FAST;"
    "PRAGMA wal_autocheckpoint = 262144; PRAGMA journal_size_limit = 268435456;"
    "PRAGMA busy_timeout = 5000";

struct SqliteLink {
    sqlite3 *handle;
    atomic_bool *is_damaged;
    const char *texts[ENGINE_STATEMENTS_MAX];
    sqlite3_stmt *statements[ENGINE_STATEMENTS_MAX];
    size_t count;
};

/* Counting memory takes a global lock at each allocation, and each RETURNING would begin by
 * allocating twenty pages. */
void sqlite_configure(void) {
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, false);
    sqlite3_config(SQLITE_CONFIG_PAGECACHE, NULL, 0, 0);
}

static bool fail(SqliteLink *link, Error *error) {
    int code = sqlite3_errcode(link->handle);
    if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB)
        *link->is_damaged = true;
    if (code == SQLITE_FULL || (code == SQLITE_IOERR && disk_is_full(errno)))
        return FAIL_STORAGE_FULL(error);
    return FAIL_STORE(error, "SQLite: %s.", sqlite3_errmsg(link->handle));
}

bool sqlite_script(void *opaque, const char *statements, Error *error) {
    SqliteLink *link = opaque;
    return sqlite3_exec(link->handle, statements, NULL, NULL, NULL) == SQLITE_OK ||
           fail(link, error);
}

static void now_us(sqlite3_context *context, int count, sqlite3_value **values) {
    (void)count, (void)values;
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    sqlite3_result_int64(context, (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000);
}

static bool open_handle(const char *path, SqliteLink *link, Error *error) {
    sqlite3 **handle = &link->handle;
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX;
    if (sqlite3_open_v2(path, handle, flags, NULL) != SQLITE_OK ||
        sqlite3_create_function(*handle, "now_us", 0, SQLITE_UTF8, NULL, now_us, NULL, NULL))
        return fail(link, error);
    /* Or a statement that might use a partial index is prepared again for each new value. */
    sqlite3_db_config(*handle, SQLITE_DBCONFIG_ENABLE_QPSG, true, NULL);
    return sqlite_script(link, LINK_SETTINGS, error);
}

void sqlite_disconnect(void *opaque) {
    SqliteLink *link = opaque;
    if (!link)
        return;
    for (size_t i = 0; i < link->count; i++)
        sqlite3_finalize(link->statements[i]);
    sqlite3_close(link->handle);
    free(link);
}

SqliteLink *sqlite_connect(const char *path, atomic_bool *is_damaged, Error *error) {
    SqliteLink *link;
    if (!NEW_ZEROED(link, 1, error))
        return NULL;
    link->is_damaged = is_damaged;
    if (open_handle(path, link, error))
        return link;
    sqlite_disconnect(link);
    return NULL;
}

bool sqlite_is_usable(void *link) {
    return sqlite3_get_autocommit(((SqliteLink *)link)->handle);
}

static void blank_out(char *text, const char *phrase) {
    for (char *found; (found = strstr(text, phrase));)
        memset(found, ' ', strlen(phrase));
}

static void translate(char *text) {
    blank_out(text, "FOR UPDATE");
    blank_out(text, "SKIP LOCKED");
    for (char *dollar = text; (dollar = strchr(dollar, '$'));)
        *dollar = '?';
}

static sqlite3_stmt *prepare(SqliteLink *link, const char *text, Error *error) {
    for (size_t i = 0; i < link->count; i++)
        if (link->texts[i] == text)
            return link->statements[i];
    char *translated = link->count < ENGINE_STATEMENTS_MAX ? strdup(text) : NULL;
    if (!translated) {
        (void)FAIL_MEMORY(error);
        return NULL;
    }
    translate(translated);
    sqlite3_stmt *statement = NULL;
    if (sqlite3_prepare_v3(link->handle, translated, -1, SQLITE_PREPARE_PERSISTENT, &statement,
                           NULL) == SQLITE_OK) {
        link->texts[link->count] = text;
        link->statements[link->count++] = statement;
    } else {
        fail(link, error);
    }
    free(translated);
    return statement;
}

static int bind_value(sqlite3_stmt *statement, int place, const SqlValue *value) {
    if (value->type == SQL_INTEGER)
        return sqlite3_bind_int64(statement, place, value->integer);
    if (value->type == SQL_BYTES)
        return sqlite3_bind_blob64(statement, place, value->bytes, value->size, SQLITE_STATIC);
    return sqlite3_bind_text64(statement, place, value->bytes, value->size, SQLITE_STATIC,
                               SQLITE_UTF8);
}

static SqlValue column_value(sqlite3_stmt *statement, int column) {
    int type = sqlite3_column_type(statement, column);
    if (type == SQLITE_INTEGER)
        return sql_integer(sqlite3_column_int64(statement, column));
    if (type != SQLITE_BLOB)
        return sql_text((const char *)sqlite3_column_text(statement, column));
    const void *bytes = sqlite3_column_blob(statement, column);
    return sql_bytes(bytes, (size_t)sqlite3_column_bytes(statement, column));
}

static bool read_row(sqlite3_stmt *statement, SqlQuery *query, Error *error) {
    SqlValue columns[SQL_VALUES_MAX];
    for (int i = 0; i < sqlite3_column_count(statement); i++)
        columns[i] = column_value(statement, i);
    query->rows++;
    return !query->read || query->read(query->context, columns, error);
}

bool sqlite_run(void *opaque, SqlQuery *query, Error *error) {
    SqliteLink *link = opaque;
    sqlite3_stmt *statement = prepare(link, query->text, error);
    if (!statement)
        return false;
    bool ok = true;
    for (size_t i = 0; ok && i < query->value_count; i++)
        ok = bind_value(statement, (int)i + 1, &query->values[i]) == SQLITE_OK || fail(link, error);
    query->rows = 0;
    for (int step; ok && (step = sqlite3_step(statement)) != SQLITE_DONE;)
        ok = step == SQLITE_ROW ? read_row(statement, query, error) : fail(link, error);
    if (ok && sqlite3_column_count(statement) == 0)
        query->rows = (size_t)sqlite3_changes64(link->handle);
    sqlite3_reset(statement);
    return ok;
}

void sqlite_checkpoint(SqliteLink *link) {
    sqlite3_wal_checkpoint_v2(link->handle, NULL, SQLITE_CHECKPOINT_PASSIVE, NULL, NULL);
}
