/* The orders of events that a test from outside cannot force. The SQL is the same on both engines.
 */
#include "server/base/spool.h"
#include "server/store/leases.h"
#include "tests/unit/server/scratch.h"

enum { LARGE_BYTES = (5 << 19) + 3 };

static const JobTexts TEXTS = {.params = "{}"};
static const Claim ROOMY = {.memory = 100, .free_memory = 100, .lease_seconds = 60};

static Store open_store(const char *folder) {
    Store store;
    assert_true(store_open(&store, folder, NULL, &(Error){0}));
    return store;
}

static Blob stage(Store *store, Bytes bytes) {
    Blob blob = {id_random(), bytes.size};
    atomic_bool canceled = false;
    assert_true(blob_stage(store->sql, &blob, bytes, &canceled, &(Error){0}));
    return blob;
}

static Id add_job(Store *store) {
    NewJob new_job = {.id = id_random(), .texts = &TEXTS, .memory = 10, .queue_limit = 9};
    new_job.bytes = bytes_of("1,2");
    new_job.data = stage(store, new_job.bytes);
    Job job = {0};
    assert_true(store_add(store, &new_job, &job, &(Error){0}));
    job_free(&job);
    return new_job.id;
}

static Job claim(Store *store) {
    Job job = {0};
    assert_true(lease_claim(store, &ROOMY, &job, &(Error){0}));
    assert_false(id_is_empty(job.id));
    return job;
}

/* Whether the result was taken. */
static bool finish(Store *store, const Job *job, Blob result, Bytes bytes) {
    bool held;
    Outcome outcome = {.texts = &TEXTS, .result = result, .bytes = bytes};
    assert_true(lease_finish(store, job, &outcome, &held, &(Error){0}));
    return held;
}

static void assert_result(Store *store, const char *folder, Id id, Bytes expected) {
    Job job = {0};
    Spool spool = spool_in(folder);
    Bytes stored = {0};
    Error error;
    assert_true(store_get(store, (Id){0}, id, &job, &error) &&
                blob_read(store->sql, &job.result, spool_drain, &spool, &error) &&
                spool_bytes(&spool, &stored, &error));
    assert_true(bytes_equal(stored, expected));
    spool_free(&spool);
    job_free(&job);
}

static int64_t chunks_after_sweep(Store *store) {
    int64_t count = -1;
    SqlQuery query = {
        .text = "SELECT count(*) FROM chunks", .read = sql_read_integer, .context = &count};
    assert_true(store_sweep(store, 0, &(Error){0}) && sql_read(store->sql, &query, &(Error){0}));
    return count;
}

static Bytes large_bytes(void) {
    static char bytes[LARGE_BYTES];
    for (size_t i = 0; i < LARGE_BYTES; i++)
        bytes[i] = (char)mix_bits(i);
    return (Bytes){bytes, LARGE_BYTES};
}

static void a_stale_worker_can_change_nothing(void **state) {
    Store store = open_store(*state);
    Id id = add_job(&store);
    Job stale = claim(&store);
    size_t recovered;
    assert_true(leases_recover(&store, &recovered, &(Error){0}));
    Job heir = claim(&store);
    Bytes early = bytes_of("stale"), late = bytes_of("heir");

    bool held = true;
    assert_true(lease_renew(&store, id, stale.lease, 60, &stale.progress, &held, &(Error){0}));
    assert_false(held);
    assert_true(lease_return(&store, &stale, &(Error){0}));
    assert_false(finish(&store, &stale, stage(&store, early), early));
    assert_true(finish(&store, &heir, stage(&store, late), late));
    assert_false(finish(&store, &stale, stage(&store, early), early));
    assert_result(&store, *state, id, late);
    job_free(&stale);
    job_free(&heir);
    store_close(&store);
}

static void retrying_a_commit_whose_answer_was_lost_keeps_the_result(void **state) {
    Store store = open_store(*state);
    Id id = add_job(&store);
    Job job = claim(&store);
    Bytes bytes = large_bytes();
    Blob result = stage(&store, bytes);
    assert_true(finish(&store, &job, result, bytes));

    atomic_bool canceled = false;
    assert_true(blob_stage(store.sql, &result, bytes, &canceled, &(Error){0}));
    assert_false(finish(&store, &job, result, bytes));
    blob_abandon(store.sql, &result);
    assert_int_equal(chunks_after_sweep(&store), 1 + 3);
    assert_result(&store, *state, id, bytes);
    job_free(&job);
    store_close(&store);
}

static void a_blob_is_swept_after_a_crash_but_not_while_it_is_written(void **state) {
    Store store = open_store(*state);
    stage(&store, large_bytes());
    assert_int_equal(chunks_after_sweep(&store), 2);
    store_close(&store);
    store = open_store(*state);
    assert_int_equal(chunks_after_sweep(&store), 0);
    store_close(&store);
}

static void a_blob_that_was_swept_cannot_be_attached(void **state) {
    Store store = open_store(*state);
    add_job(&store);
    Job job = claim(&store);
    Outcome outcome = {.texts = &TEXTS, .bytes = large_bytes()};
    outcome.result = stage(&store, outcome.bytes);
    assert_true(blobs_expire_all(store.sql, &(Error){0}));
    assert_false(lease_finish(&store, &job, &outcome, &(bool){0}, &(Error){0}));
    assert_true(store_get(&store, (Id){0}, job.id, &job, &(Error){0}));
    assert_int_equal(job.status, JOB_RUNNING);
    job_free(&job);
    store_close(&store);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(a_stale_worker_can_change_nothing),
        scratch_test(retrying_a_commit_whose_answer_was_lost_keeps_the_result),
        scratch_test(a_blob_is_swept_after_a_crash_but_not_while_it_is_written),
        scratch_test(a_blob_that_was_swept_cannot_be_attached),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
