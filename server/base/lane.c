#include "server/base/lane.h"

#include "core/base/memory.h"
#include "server/base/effort.h"

typedef TAILQ_HEAD(Errands, Errand) Errands;

struct Lane {
    uv_async_t signal;
    pthread_mutex_t lock;
    pthread_cond_t arrived;
    Errands waiting, running, finished; /* the first is in the order of turns */
    uint64_t turn;                      /* of the errand that started last */
    bool yields, closing;
    size_t places, thread_count;
    pthread_t threads[];
};

static bool may_start(const Lane *lane, Id owner) {
    size_t own = 0;
    const Errand *errand;
    TAILQ_FOREACH(errand, &lane->running, link) {
        own += id_equal(errand->owner, owner);
    }
    return id_is_empty(owner) || own < size_max(lane->places - 1, 1);
}

static Errand *next_errand(const Lane *lane) {
    Errand *errand = TAILQ_FIRST(&lane->waiting);
    while (errand && !may_start(lane, errand->owner))
        errand = TAILQ_NEXT(errand, link);
    return errand;
}

static Errand *take_errand(Lane *lane) {
    Errand *errand;
    pthread_mutex_lock(&lane->lock);
    while (!(errand = next_errand(lane)) && !lane->closing)
        pthread_cond_wait(&lane->arrived, &lane->lock);
    if (errand) {
        TAILQ_REMOVE(&lane->waiting, errand, link);
        TAILQ_INSERT_TAIL(&lane->running, errand, link);
        errand->is_waiting = false;
        lane->turn = errand->turn;
        if (next_errand(lane))
            pthread_cond_signal(&lane->arrived);
    }
    pthread_mutex_unlock(&lane->lock);
    return errand;
}

static void *run_errands(void *opaque) {
    Lane *lane = opaque;
    if (lane->yields)
        yield_thread();
    for (Errand *errand; (errand = take_errand(lane));) {
        errand->run(errand->context);
        pthread_mutex_lock(&lane->lock);
        TAILQ_REMOVE(&lane->running, errand, link);
        TAILQ_INSERT_TAIL(&lane->finished, errand, link);
        pthread_mutex_unlock(&lane->lock);
        uv_async_send(&lane->signal);
    }
    return NULL;
}

static void report_finished(uv_async_t *signal) {
    Lane *lane = signal->data;
    pthread_mutex_lock(&lane->lock);
    Errand *errand = TAILQ_FIRST(&lane->finished);
    TAILQ_INIT(&lane->finished);
    pthread_mutex_unlock(&lane->lock);
    while (errand) {
        Errand *next = TAILQ_NEXT(errand, link);
        errand->done(errand->context);
        errand = next;
    }
}

Lane *lane_open(uv_loop_t *loop, size_t threads, bool yields, Error *error) {
    Lane *lane = allocate_zeroed(1, sizeof *lane + threads * sizeof(pthread_t), error);
    if (!lane)
        return NULL;
    uv_async_init(loop, &lane->signal, report_finished);
    lane->signal.data = lane;
    lane->places = threads;
    lane->yields = yields;
    pthread_mutex_init(&lane->lock, NULL);
    pthread_cond_init(&lane->arrived, NULL);
    TAILQ_INIT(&lane->waiting);
    TAILQ_INIT(&lane->running);
    TAILQ_INIT(&lane->finished);
    while (lane->thread_count < threads &&
           pthread_create(&lane->threads[lane->thread_count], NULL, run_errands, lane) == 0)
        lane->thread_count++;
    if (lane->thread_count == threads)
        return lane;
    lane_close(lane);
    (void)FAIL_MEMORY(error);
    return NULL;
}

/* An errand's turn follows that of its owner's last waiting one, or else is the next. */
static uint64_t turn_of(Lane *lane, Id owner) {
    const Errand *last = TAILQ_LAST(&lane->waiting, Errands);
    while (last && !id_equal(last->owner, owner))
        last = TAILQ_PREV(last, Errands, link);
    return (last ? last->turn : lane->turn) + 1;
}

void lane_send(Lane *lane, Errand *errand) {
    pthread_mutex_lock(&lane->lock);
    errand->turn = turn_of(lane, errand->owner);
    errand->is_waiting = true;
    Errand *before = TAILQ_LAST(&lane->waiting, Errands);
    while (before && before->turn > errand->turn)
        before = TAILQ_PREV(before, Errands, link);
    if (before)
        TAILQ_INSERT_AFTER(&lane->waiting, before, errand, link);
    else
        TAILQ_INSERT_HEAD(&lane->waiting, errand, link);
    pthread_mutex_unlock(&lane->lock);
    pthread_cond_signal(&lane->arrived);
}

bool lane_recall(Lane *lane, Errand *errand) {
    pthread_mutex_lock(&lane->lock);
    bool was_waiting = errand->is_waiting;
    if (was_waiting)
        TAILQ_REMOVE(&lane->waiting, errand, link);
    errand->is_waiting = false;
    pthread_mutex_unlock(&lane->lock);
    return was_waiting;
}

static void free_lane(uv_handle_t *signal) {
    free(signal->data);
}

void lane_close(Lane *lane) {
    if (!lane)
        return;
    pthread_mutex_lock(&lane->lock);
    lane->closing = true;
    pthread_cond_broadcast(&lane->arrived);
    pthread_mutex_unlock(&lane->lock);
    for (size_t i = 0; i < lane->thread_count; i++)
        pthread_join(lane->threads[i], NULL);
    uv_close((uv_handle_t *)&lane->signal, free_lane);
}
