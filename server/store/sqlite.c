/* The engine for one daemon: a SQLite file with a write-ahead log, in a folder that it locks.
 *
 * A commit only writes the log (synchronous=NORMAL), and `flush` then forces the log to disk. That
 * is as safe as synchronous=FULL, but the wait for the disk holds no lock, serves many commits at
 * once, and overlaps with the job that was just stored. */
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <sqlite3.h>
#include <stdio.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

#include "core/base/memory.h"
#include "core/base/task.h"
#include "server/store/engine.h"

/* A daemon that was just killed may hold its lock a little longer. */
enum { LOCK_TRIES = 50, LOCK_PAUSE_US = 20000 };

enum { CHECKPOINT_PASSES_MAX = 8, SHORT_CHECKPOINT_MS = 20 };

/* The first two settings count only for a new file. A small job changes some twenty pages besides
 * those of its data, so larger pages would send far more to the disk. */
static const char NEW_FILE_SETTINGS[] =
    "PRAGMA page_size = 4096; PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL";

/* The log is emptied by sql_tidy, away from any request. A commit does it only past 1 GiB. Its file
 * keeps up to 256 MiB, more than a busy second fills, since growing costs more than overwriting. */
static const char LINK_SETTINGS[] =
    "PRAGMA synchronous = NORMAL; PRAGMA temp_store = MEMORY; PRAGMA secure_delete = FAST;"
    "PRAGMA wal_autocheckpoint = 262144; PRAGMA journal_size_limit = 268435456;"
    "PRAGMA busy_timeout = 5000";

typedef struct {
    char path[PATH_MAX];
    int folder;      /* holds the lock */
    int log;         /* the write-ahead log, or -1 until the first flush */
    int database;    /* closed last, because closing it drops SQLite's locks */
    sqlite3 *base;   /* keeps the log in being while other connections come and go */
    sqlite3 *copier; /* for checkpoints beside the writer */
} File;

typedef struct {
    sqlite3 *handle;
    const char *texts[ENGINE_STATEMENTS_MAX];
    sqlite3_stmt *statements[ENGINE_STATEMENTS_MAX];
    size_t count;
} Link;

static bool fail(sqlite3 *handle, Error *error) {
    int code = sqlite3_errcode(handle);
    if (code == SQLITE_FULL || (code == SQLITE_IOERR && disk_is_full(errno)))
        return FAIL_STORAGE_FULL(error);
    return FAIL_STORE(error, "SQLite: %s.", sqlite3_errmsg(handle));
}

static bool execute(sqlite3 *handle, const char *statements, Error *error) {
    return sqlite3_exec(handle, statements, NULL, NULL, NULL) == SQLITE_OK || fail(handle, error);
}

static void now_us(sqlite3_context *context, int count, sqlite3_value **values) {
    (void)count, (void)values;
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    sqlite3_result_int64(context, (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000);
}

static bool open_handle(const File *file, sqlite3 **handle, Error *error) {
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX;
    if (sqlite3_open_v2(file->path, handle, flags, NULL) != SQLITE_OK ||
        sqlite3_create_function(*handle, "now_us", 0, SQLITE_UTF8, NULL, now_us, NULL, NULL))
        return fail(*handle, error);
    /* Or a statement that might use a partial index is prepared again for each new value. */
    sqlite3_db_config(*handle, SQLITE_DBCONFIG_ENABLE_QPSG, true, NULL);
    return execute(*handle, LINK_SETTINGS, error);
}

static bool lock_folder(File *file, const char *folder, Error *error) {
    file->folder = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (file->folder < 0)
        return FAIL_STORE(error, "Cannot open the folder %s: %m.", folder);
    for (int tries = 0; tries < LOCK_TRIES; tries++) {
        if (flock(file->folder, LOCK_EX | LOCK_NB) == 0)
            return true;
        usleep(LOCK_PAUSE_US);
    }
    return FAIL_STORE(error,
                      "Another daemon is using %s. Give this one its own --data, or let both "
                      "share a PostgreSQL --database.",
                      folder);
}

static void close_file(void *shared) {
    File *file = shared;
    sqlite3_close(file->copier);
    sqlite3_close(file->base);
    if (file->database >= 0)
        close(file->database);
    if (file->log >= 0)
        close(file->log);
    if (file->folder >= 0)
        close(file->folder);
    free(file);
}

/* Counting memory takes a global lock at each allocation, and each RETURNING would begin by
 * allocating twenty pages. Once SQLite is in use, it ignores these calls. */
static void configure_library(void) {
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, false);
    sqlite3_config(SQLITE_CONFIG_PAGECACHE, NULL, 0, 0);
}

static void *open_file(const char *folder, Error *error) {
    configure_library();
    File *file;
    if (!NEW(file, 1, error))
        return NULL;
    *file = (File){.folder = -1, .log = -1, .database = -1};
    snprintf(file->path, sizeof file->path, "%s/kith.db", folder);
    bool ok = lock_folder(file, folder, error);
    bool is_new = ok && access(file->path, F_OK) != 0;
    ok = ok && open_handle(file, &file->base, error) &&
         execute(file->base, is_new ? NEW_FILE_SETTINGS : "PRAGMA journal_mode = WAL", error) &&
         execute(file->base, "PRAGMA user_version", error) &&
         open_handle(file, &file->copier, error) &&
         execute(file->copier, "PRAGMA user_version", error) &&
         ((file->database = open(file->path, O_RDWR | O_CLOEXEC)) >= 0 ||
          FAIL_DISK(error, "open kith.db"));
    if (ok)
        return file;
    close_file(file);
    return NULL;
}

static void disconnect(void *opaque) {
    Link *link = opaque;
    for (size_t i = 0; i < link->count; i++)
        sqlite3_finalize(link->statements[i]);
    sqlite3_close(link->handle);
    free(link);
}

static void *connect_link(void *shared, Error *error) {
    Link *link;
    if (!NEW_ZEROED(link, 1, error))
        return NULL;
    if (open_handle(shared, &link->handle, error))
        return link;
    disconnect(link);
    return NULL;
}

static bool is_usable(void *link) {
    return sqlite3_get_autocommit(((Link *)link)->handle);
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

static sqlite3_stmt *prepare(Link *link, const char *text, Error *error) {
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
        fail(link->handle, error);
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

static bool read_row(sqlite3_stmt *statement, Query *query, Error *error) {
    SqlValue columns[SQL_VALUES_MAX];
    for (int i = 0; i < sqlite3_column_count(statement); i++)
        columns[i] = column_value(statement, i);
    query->rows++;
    return !query->read || query->read(query->context, columns, error);
}

static bool run(void *opaque, Query *query, Error *error) {
    Link *link = opaque;
    sqlite3_stmt *statement = prepare(link, query->text, error);
    if (!statement)
        return false;
    bool ok = true;
    for (size_t i = 0; ok && i < query->value_count; i++)
        ok = bind_value(statement, (int)i + 1, &query->values[i]) == SQLITE_OK ||
             fail(link->handle, error);
    query->rows = 0;
    for (int step; ok && (step = sqlite3_step(statement)) != SQLITE_DONE;)
        ok = step == SQLITE_ROW ? read_row(statement, query, error) : fail(link->handle, error);
    if (ok && sqlite3_column_count(statement) == 0)
        query->rows = (size_t)sqlite3_changes64(link->handle);
    sqlite3_reset(statement);
    return ok;
}

static bool script(void *link, const char *statements, Error *error) {
    return execute(((Link *)link)->handle, statements, error);
}

/* SQLite takes no lock on the log, so a second descriptor for it does no harm. */
static bool flush(void *shared, Error *error) {
    File *file = shared;
    bool is_first = file->log < 0;
    if (is_first)
        file->log = openat(file->folder, "kith.db-wal", O_RDWR | O_CLOEXEC);
    if (file->log >= 0 && fdatasync(file->log) == 0 && (!is_first || fsync(file->folder) == 0))
        return true;
    return FAIL_DISK(error, "flush SQLite's log");
}

/* For a while the bytes are both in the log and in the database. */
static bool has_room(void *shared, size_t bytes, Error *error) {
    return disk_has_room(((File *)shared)->folder, 2 * bytes, error);
}

static void checkpoint(sqlite3 *handle) {
    sqlite3_wal_checkpoint_v2(handle, NULL, SQLITE_CHECKPOINT_PASSIVE, NULL, NULL);
}

/* Before SQLite 3.51.3, a commit that restarts the log just as a checkpoint begins can be lost
 * (the "WAL-reset bug"). An open read either keeps the log from restarting or, if all of it has
 * been copied, keeps the checkpoint from doing anything. */
static void checkpoint_under_a_read(File *file) {
    Error ignored;
    if (execute(file->base, "BEGIN; PRAGMA user_version", &ignored))
        checkpoint(file->copier);
    execute(file->base, "ROLLBACK", &ignored);
}

/* Copies nearly all of the log while the writer goes on. SQLite syncs the database only in the
 * checkpoint that catches up, which holds the writer, so each pass here writes out its own pages.
 */
static void tidy_beside_writers(void *shared) {
    File *file = shared;
    double took_ms = INFINITY;
    for (int pass = 0; pass < CHECKPOINT_PASSES_MAX && took_ms > SHORT_CHECKPOINT_MS; pass++) {
        double began_ms = clock_ms();
        checkpoint_under_a_read(file);
        sync_file_range(file->database, 0, 0, SYNC_FILE_RANGE_WRITE | SYNC_FILE_RANGE_WAIT_AFTER);
        took_ms = clock_ms() - began_ms;
    }
}

/* Copies the rest, so that the log can start again, and gives a little of the space of deleted jobs
 * back to the file system. */
static void tidy_as_writer(void *link) {
    checkpoint(((Link *)link)->handle);
    script(link, "PRAGMA incremental_vacuum(4096)", &(Error){0});
}

const Engine SQLITE_ENGINE = {
    .readers = 8,
    .writers = 1,
    .begin = "BEGIN IMMEDIATE",
    .lock_schema = "",
    .read_version = "PRAGMA user_version",
    .write_version = "PRAGMA user_version = ",
    .open = open_file,
    .close = close_file,
    .connect = connect_link,
    .disconnect = disconnect,
    .is_usable = is_usable,
    .run = run,
    .script = script,
    .flush = flush,
    .has_room = has_room,
    .tidy_beside_writers = tidy_beside_writers,
    .tidy_as_writer = tidy_as_writer,
};
