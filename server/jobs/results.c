#include "server/jobs/results.h"

#include <math.h>
#include <pthread.h>
#include <sys/queue.h>

#include "core/base/memory.h"

/* Each large result holds a file open, and a stream of small ones should not make memory grow. */
enum { ENTRIES_MAX = 128, IDLE_MS_MAX = 15 * 60 * 1000 };

typedef struct Cached {
    /* Under the cache's lock. */
    TAILQ_ENTRY(Cached) link;
    Id blob; /* emptied when it is to be forgotten */
    size_t loans, bytes;
    double used_ms;

    /* Written under `preparing`, and fixed once `ready` has passed them. */
    pthread_mutex_t preparing;
    Spool stored;
    Result labels, whole;
    SavedModel model;
    _Atomic int ready; /* how many of the needs are met */
} Cached;

typedef TAILQ_HEAD(CachedList, Cached) CachedList;

struct Results {
    Store *store;
    const char *folder;
    size_t capacity;
    pthread_mutex_t lock;
    CachedList entries; /* the most recently used first, and those to be forgotten last */
    size_t count, bytes;
};

Results *results_open(Store *store, const char *folder, size_t capacity, Error *error) {
    Results *results;
    if (!NEW(results, 1, error))
        return NULL;
    *results = (Results){.store = store, .folder = folder, .capacity = capacity};
    pthread_mutex_init(&results->lock, NULL);
    TAILQ_INIT(&results->entries);
    return results;
}

static void free_all(CachedList *list) {
    for (Cached *cached = TAILQ_FIRST(list), *next; cached; cached = next) {
        next = TAILQ_NEXT(cached, link);
        saved_model_free(&cached->model);
        result_free(&cached->whole);
        result_free(&cached->labels);
        spool_free(&cached->stored);
        pthread_mutex_destroy(&cached->preparing);
        free(cached);
    }
}

void results_close(Results *results) {
    if (results)
        free_all(&results->entries);
    free(results);
}

static bool should_go(const Results *results, const Cached *cached, double now_ms) {
    bool is_crowded = results->count > ENTRIES_MAX || results->bytes > results->capacity;
    return id_is_empty(cached->blob) || now_ms - cached->used_ms > IDLE_MS_MAX ||
           (is_crowded && cached != TAILQ_FIRST(&results->entries));
}

static size_t trim_as_at(Results *results, double now_ms) {
    CachedList dropped = TAILQ_HEAD_INITIALIZER(dropped);
    pthread_mutex_lock(&results->lock);
    for (Cached *cached = TAILQ_LAST(&results->entries, CachedList), *newer;
         cached && should_go(results, cached, now_ms); cached = newer) {
        newer = TAILQ_PREV(cached, CachedList, link);
        if (cached->loans > 0)
            continue;
        TAILQ_REMOVE(&results->entries, cached, link);
        TAILQ_INSERT_TAIL(&dropped, cached, link);
        results->count--;
        results->bytes -= cached->bytes;
    }
    size_t bytes = results->bytes;
    pthread_mutex_unlock(&results->lock);
    free_all(&dropped);
    return bytes;
}

size_t results_trim(Results *results) {
    return trim_as_at(results, clock_ms());
}

void results_drop_idle(Results *results) {
    trim_as_at(results, INFINITY);
}

static Cached *find(Results *results, Id blob) {
    Cached *cached = TAILQ_FIRST(&results->entries);
    while (cached && !id_equal(cached->blob, blob))
        cached = TAILQ_NEXT(cached, link);
    return cached;
}

static Cached *create(Results *results, Id blob, Error *error) {
    Cached *cached;
    if (!NEW_ZEROED(cached, 1, error))
        return NULL;
    cached->blob = blob;
    cached->stored = spool_in(results->folder);
    pthread_mutex_init(&cached->preparing, NULL);
    results->count++;
    return cached;
}

/* Without `error`, an entry that is missing is not made. */
static Cached *hold(Results *results, Id blob, Error *error) {
    pthread_mutex_lock(&results->lock);
    Cached *cached = find(results, blob);
    if (cached)
        TAILQ_REMOVE(&results->entries, cached, link);
    else if (error)
        cached = create(results, blob, error);
    if (cached) {
        cached->loans++;
        cached->used_ms = clock_ms();
        TAILQ_INSERT_HEAD(&results->entries, cached, link);
    }
    pthread_mutex_unlock(&results->lock);
    return cached;
}

static void note_size(Results *results, Cached *cached) {
    size_t index = saved_model_memory(&cached->model);
    pthread_mutex_lock(&results->lock);
    results->bytes -= cached->bytes;
    cached->bytes = cached->stored.size + index;
    results->bytes += cached->bytes;
    pthread_mutex_unlock(&results->lock);
}

bool results_adopt(Results *results, Id blob, Spool *stored, Loan *loan, Error *error) {
    *loan = (Loan){.cached = hold(results, blob, error)};
    if (!loan->cached)
        return false;
    pthread_mutex_lock(&loan->cached->preparing);
    loan->cached->stored = *stored;
    *stored = spool_in(stored->folder);
    note_size(results, loan->cached);
    pthread_mutex_unlock(&loan->cached->preparing);
    return true;
}

static bool lend(Results *results, Cached *cached, Need need, Loan *loan) {
    *loan = (Loan){.cached = cached};
    if (!cached || cached->ready <= (int)need) {
        results_give_back(results, loan);
        return false;
    }
    loan->result = need == NEED_LABELS ? &cached->labels : &cached->whole;
    loan->model = need >= NEED_MODEL ? &cached->model : NULL;
    return true;
}

bool results_borrow_if_ready(Results *results, const Blob *blob, Need need, Loan *loan) {
    return lend(results, hold(results, blob->id, NULL), need, loan);
}

static bool load(Results *results, const Blob *blob, Spool *stored, Bytes *bytes, Error *error) {
    bool ok = (stored->size == blob->size ||
               blob_read(results->store->sql, blob, spool_drain, stored, error)) &&
              spool_bytes(stored, bytes, error);
    if (!ok)
        spool_free(stored);
    if (!ok && strcmp(error->code, "damaged_data") == 0)
        error->code = "damaged_result";
    return ok;
}

static bool meet_need(Results *results, const Blob *blob, Need need, Cached *cached, Task *task) {
    Bytes bytes;
    switch (need) {
    case NEED_LABELS:
        return load(results, blob, &cached->stored, &bytes, &task->error) &&
               result_open(&cached->labels, bytes, RESULT_LABELS, &task->error);
    case NEED_WHOLE:
        return spool_bytes(&cached->stored, &bytes, &task->error) &&
               result_open(&cached->whole, bytes, RESULT_WHOLE, &task->error);
    case NEED_MODEL:
        saved_model_free(&cached->model);
        return saved_model_of(&cached->model, &cached->whole, task) &&
               saved_model_prepare(&cached->model, task);
    case NEED_MODEL_FILE:
        saved_model_free(&cached->model);
        return load(results, blob, &cached->stored, &bytes, &task->error) &&
               saved_model_open(&cached->model, bytes, task) &&
               saved_model_prepare(&cached->model, task);
    }
    return false;
}

static void meet_needs(Results *results, const Blob *blob, Need need, Cached *cached, Task *task) {
    while (cached->ready <= (int)need) {
        Need next = need == NEED_MODEL_FILE ? need : (Need)cached->ready;
        if (!meet_need(results, blob, next, cached, task))
            return;
        cached->ready = (int)next + 1;
    }
}

bool results_borrow(Results *results, const Blob *blob, Need need, Loan *loan, Task *task) {
    Cached *cached = hold(results, blob->id, &task->error);
    if (cached && cached->ready <= (int)need) {
        pthread_mutex_lock(&cached->preparing);
        meet_needs(results, blob, need, cached, task);
        note_size(results, cached);
        pthread_mutex_unlock(&cached->preparing);
    }
    return lend(results, cached, need, loan);
}

void results_give_back(Results *results, Loan *loan) {
    if (!loan->cached)
        return;
    pthread_mutex_lock(&results->lock);
    loan->cached->loans--;
    pthread_mutex_unlock(&results->lock);
    *loan = (Loan){0};
    results_trim(results);
}

void results_forget(Results *results, Id blob) {
    pthread_mutex_lock(&results->lock);
    Cached *cached = find(results, blob);
    if (cached) {
        cached->blob = (Id){0};
        TAILQ_REMOVE(&results->entries, cached, link);
        TAILQ_INSERT_TAIL(&results->entries, cached, link);
    }
    pthread_mutex_unlock(&results->lock);
    results_trim(results);
}
