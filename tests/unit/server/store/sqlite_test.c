/* What the store relies on SQLite for. The tests reach its connections as an extension would. */
#include <limits.h>
#include <sqlite3.h>

#include "server/store/leases.h"
#include "tests/unit/server/scratch.h"

static const JobTexts TEXTS = {.params = "{}"};

typedef int Extension(sqlite3 *handle);

static Store open_extended(const char *folder, Extension *extension) {
    Store store;
    sqlite3_reset_auto_extension();
    assert_int_equal(sqlite3_auto_extension((void (*)(void))extension), SQLITE_OK);
    assert_true(store_open(&store, folder, NULL, &(Error){0}));
    return store;
}

static size_t steps;

static int note_step(void *context) {
    (void)context;
    steps++;
    return 0;
}

static int count_steps(sqlite3 *handle) {
    sqlite3_progress_handler(handle, 1, note_step, NULL);
    return SQLITE_OK;
}

static void add_job(Store *store, Id owner) {
    NewJob new_job = {.id = id_random(), .owner = owner, .texts = &TEXTS, .queue_limit = 1000};
    new_job.data.id = id_random();
    new_job.bytes = bytes_of("");
    Job job = {0};
    assert_true(store_add(store, &new_job, &job, &(Error){0}));
    job_free(&job);
}

static size_t steps_to_add_and_claim(Store *store) {
    Job job = {0};
    steps = 0;
    add_job(store, id_random());
    assert_true(lease_claim(store, &(Claim){0}, &job, &(Error){0}));
    assert_false(id_is_empty(job.id));
    job_free(&job);
    return steps;
}

static void a_long_queue_is_no_more_work_to_join_or_to_claim_from(void **state) {
    Store store = open_extended(*state, count_steps);
    size_t when_empty = steps_to_add_and_claim(&store);
    for (int i = 0; i < 500; i++)
        add_job(&store, (Id){0});
    assert_in_range(steps_to_add_and_claim(&store), 1, 2 * when_empty);
    store_close(&store);
}

static void execute(sqlite3 *handle, const char *statements) {
    assert_int_equal(sqlite3_exec(handle, statements, NULL, NULL, NULL), SQLITE_OK);
}

static sqlite3 *rival; /* commits once, as the next checkpoint begins */

/* A checkpoint calls this just after it has read the log's header. */
static int let_rival_commit(sqlite3_file *file, sqlite3_int64 offset, void *page) {
    (void)file, (void)offset, (void)page;
    sqlite3 *writer = rival;
    rival = NULL;
    if (writer)
        execute(writer, "INSERT INTO notes VALUES ('in the race')");
    return SQLITE_OK;
}

static int watch_checkpoints(sqlite3 *handle) {
    static sqlite3_io_methods methods;
    sqlite3_file *file;
    sqlite3_file_control(handle, "main", SQLITE_FCNTL_FILE_POINTER, &file);
    methods = *file->pMethods;
    methods.xUnfetch = let_rival_commit;
    file->pMethods = &methods;
    return SQLITE_OK;
}

static void no_commit_is_lost_when_one_races_with_a_checkpoint(void **state) {
    Store store = open_extended(*state, watch_checkpoints);
    sql_tidy(store.sql); /* so that each connection has seen an earlier header */
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/kith.db", (char *)*state);
    sqlite3 *other;
    assert_int_equal(sqlite3_open(path, &other), SQLITE_OK);
    execute(other, "CREATE TABLE notes (text); CREATE TABLE filler (bytes);"
                   "INSERT INTO filler VALUES (zeroblob(100000)); PRAGMA wal_checkpoint");
    rival = other;
    sql_tidy(store.sql);
    assert_null(rival);
    execute(other,
            "INSERT INTO notes VALUES ('after it'); INSERT INTO filler VALUES (zeroblob(900000))");
    sqlite3_close(other);
    store_close(&store);

    int64_t count = 0;
    SqlQuery notes = {
        .text = "SELECT count(*) FROM notes", .read = sql_read_integer, .context = &count};
    store = open_extended(*state, watch_checkpoints);
    assert_true(sql_read(store.sql, &notes, &(Error){0}));
    assert_int_equal(count, 2);
    store_close(&store);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(a_long_queue_is_no_more_work_to_join_or_to_claim_from),
        scratch_test(no_commit_is_lost_when_one_races_with_a_checkpoint),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
