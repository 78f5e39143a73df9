/* The engine for one daemon: a SQLite file with a write-ahead log, in a folder that it locks.
 *
 * A commit only writes the log (synchronous=NORMAL), and `flush` then forces the log to disk. That
 * is as safe as synchronous=FULL, but the wait for the disk holds no lock, serves many commits at
 * once, and overlaps with the job that was just stored. */
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/memory.h"
#include "core/base/task.h"
#include "server/store/engine.h"
#include "server/store/sqlite_link.h"

/* A daemon that was just killed may hold its lock a little longer. */
enum { LOCK_TRIES = 50, LOCK_PAUSE_US = 20000 };

enum { CHECKPOINT_PASSES_MAX = 8, SHORT_CHECKPOINT_MS = 20 };

/* Looking for damage takes at most this part of the time, however many jobs there are. */
enum { INSPECTING_PART = 500 };

/* The first two settings count only for a new file. A small job changes some twenty pages besides
 * those of its data, so larger pages would send far more to the disk. */
static const char NEW_FILE_SETTINGS[] =
    "PRAGMA page_size = 4096; PRAGMA auto_vacuum = INCREMENTAL; PRAGMA journal_mode = WAL";

typedef struct {
    char path[PATH_MAX];
    int folder;         /* holds the lock */
    int log;            /* the write-ahead log, or -1 until the first flush */
    int database;       /* closed last, because closing it drops SQLite's locks */
    SqliteLink *base;   /* keeps the log in being while other connections come and go */
    SqliteLink *copier; /* for checkpoints beside the writer */
    atomic_bool is_damaged;
    double inspect_at_ms;
} File;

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
    sqlite_disconnect(file->copier);
    sqlite_disconnect(file->base);
    if (file->database >= 0)
        close(file->database);
    if (file->log >= 0)
        close(file->log);
    if (file->folder >= 0)
        close(file->folder);
    free(file);
}

/* The first read of a connection is what opens the log. */
static bool connect_own_links(File *file, Error *error) {
    struct stat status;
    bool is_new = stat(file->path, &status) != 0 || status.st_size == 0;
    return (file->base = sqlite_connect(file->path, &file->is_damaged, error)) &&
           sqlite_script(file->base, is_new ? NEW_FILE_SETTINGS : "PRAGMA journal_mode = WAL",
                         error) &&
           sqlite_script(file->base, "PRAGMA user_version", error) &&
           (file->copier = sqlite_connect(file->path, &file->is_damaged, error)) &&
           sqlite_script(file->copier, "PRAGMA user_version", error);
}

static bool open_descriptor(File *file, Error *error) {
    file->database = open(file->path, O_RDWR | O_CLOEXEC);
    return file->database >= 0 || FAIL_DISK(error, "open kith.db");
}

static void *open_file(const char *folder, Error *error) {
    File *file;
    if (!NEW(file, 1, error))
        return NULL;
    *file = (File){.folder = -1, .log = -1, .database = -1};
    snprintf(file->path, sizeof file->path, "%s/kith.db", folder);
    sqlite_configure();
    if (lock_folder(file, folder, error) && connect_own_links(file, error) &&
        open_descriptor(file, error))
        return file;
    close_file(file);
    return NULL;
}

static void *connect_to_file(void *shared, Error *error) {
    File *file = shared;
    return sqlite_connect(file->path, &file->is_damaged, error);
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

/* Before SQLite 3.51.3, a commit that restarts the log just as a checkpoint begins can be lost
 * (the "WAL-reset bug"). An open read either keeps the log from restarting or, if all of it has
 * been copied, keeps the checkpoint from doing anything. */
static void checkpoint_under_a_read(File *file) {
    Error ignored;
    if (sqlite_script(file->base, "BEGIN; PRAGMA user_version", &ignored))
        sqlite_checkpoint(file->copier);
    sqlite_script(file->base, "ROLLBACK", &ignored);
}

static bool note_verdict(void *context, const SqlValue *columns, Error *error) {
    (void)error;
    File *file = context;
    if (!columns[0].bytes || strcmp(columns[0].bytes, "ok") != 0)
        file->is_damaged = true;
    return true;
}

/* Requests may be served from cached pages for long, so the jobs' own are read afresh. */
static void inspect(File *file) {
    double began_ms = clock_ms();
    if (began_ms < file->inspect_at_ms)
        return;
    Error ignored;
    SqlQuery check = {.text = "PRAGMA quick_check(jobs)", .read = note_verdict, .context = file};
    if (sqlite_script(file->copier, "PRAGMA shrink_memory", &ignored))
        sqlite_run(file->copier, &check, &ignored);
    file->inspect_at_ms = began_ms + INSPECTING_PART * (clock_ms() - began_ms);
}

static bool check(void *shared, void *link, Error *error) {
    return sqlite_run(link, &(SqlQuery){.text = "SELECT 1 FROM jobs LIMIT 1"}, error) &&
           (!((File *)shared)->is_damaged ||
            FAIL_STORE(error, "kith.db is damaged. Restore a backup, or try sqlite3's .recover."));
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
    inspect(file);
}

/* Copies the rest, so that the log can start again, and gives a little of the space of deleted jobs
 * back to the file system. */
static void tidy_as_writer(void *link) {
    sqlite_checkpoint(link);
    sqlite_script(link, "PRAGMA incremental_vacuum(4096)", &(Error){0});
}

static void empty_log(void *link) {
    sqlite_script(link, "PRAGMA wal_checkpoint(TRUNCATE)", &(Error){0});
}

const Engine SQLITE_ENGINE = {
    .readers = 8,
    .writers = 1,
    .begin = "BEGIN IMMEDIATE",
    .lock_schema = "",
    .read_version = "PRAGMA user_version",
    .write_version = "PRAGMA user_version = ",
    .find_index = "SELECT 1 FROM sqlite_master WHERE name = $1",
    .open = open_file,
    .close = close_file,
    .connect = connect_to_file,
    .disconnect = sqlite_disconnect,
    .is_usable = sqlite_is_usable,
    .run = sqlite_run,
    .script = sqlite_script,
    .check = check,
    .flush = flush,
    .has_room = has_room,
    .tidy_beside_writers = tidy_beside_writers,
    .tidy_as_writer = tidy_as_writer,
    .shrink = empty_log,
};
