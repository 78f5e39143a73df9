#include "core/base/memory.h"
#include "server/jobs/workers.h"

static void start_a_worker(Queue *queue);

static void work(uv_work_t *request) {
    worker_run(request->data);
}

static void after_work(uv_work_t *request, int status) {
    (void)status;
    Worker *worker = request->data;
    worker->is_on_pool = false;
    start_a_worker(worker->queue);
}

static void report_if_stopped(Queue *queue) {
    for (size_t i = 0; i < queue->worker_count; i++)
        if (queue->workers[i].is_on_pool)
            return;
    if (!queue->has_stopped) {
        queue->has_stopped = true;
        queue->observer.stopped(queue->observer.context);
    }
}

/* One is enough: a worker that finds a job wakes the next. */
static void start_a_worker(Queue *queue) {
    if (queue->is_stopping) {
        report_if_stopped(queue);
        return;
    }
    if (!queue->may_have_work || queue_is_full(queue))
        return;
    for (size_t i = 0; i < queue->worker_count; i++) {
        Worker *worker = &queue->workers[i];
        if (!worker->is_on_pool) {
            worker->is_on_pool = true;
            uv_queue_work(queue->signal.loop, &worker->work, work, after_work);
            return;
        }
    }
}

static void on_signal(uv_async_t *signal) {
    Queue *queue = signal->data;
    Id ended[ENDED_MAX];
    pthread_mutex_lock(&queue->lock);
    size_t count = queue->ended_count;
    memcpy(ended, queue->ended, count * sizeof *ended);
    queue->ended_count = 0;
    pthread_mutex_unlock(&queue->lock);
    for (size_t i = 0; i < count; i++)
        queue->observer.job_ended(queue->observer.context, ended[i]);
    start_a_worker(queue);
}

Queue *queue_open(uv_loop_t *loop, Services *services, QueueObserver observer, Error *error) {
    size_t count = services->config->workers + 1;
    Queue *queue = allocate_zeroed(1, sizeof *queue + count * sizeof(Worker), error);
    if (!queue)
        return NULL;
    queue->services = services;
    queue->observer = observer;
    queue->worker_count = count;
    for (size_t i = 0; i < count; i++) {
        queue->workers[i].queue = queue;
        queue->workers[i].work.data = &queue->workers[i];
    }
    pthread_mutex_init(&queue->claiming, NULL);
    pthread_mutex_init(&queue->lock, NULL);
    uv_async_init(loop, &queue->signal, on_signal);
    queue->signal.data = queue;
    if (!upkeep_start(queue, error)) {
        queue_close(queue);
        return NULL;
    }
    queue_wake(queue);
    return queue;
}

void queue_stop(Queue *queue, double grace_ms) {
    queue->halt_at_ms = clock_ms() + grace_ms;
    queue->is_stopping = true;
    uv_async_send(&queue->signal);
}

static void free_queue(uv_handle_t *signal) {
    free(signal->data);
}

void queue_close(Queue *queue) {
    if (!queue)
        return;
    upkeep_stop(queue);
    uv_close((uv_handle_t *)&queue->signal, free_queue);
}

bool queue_is_full(Queue *queue) {
    Load load = queue_load(queue);
    return load.jobs >= queue->services->config->workers && load.small_jobs > 0;
}

/* A full queue needs no waking, because each worker looks for another job when it has done one. */
void queue_wake(Queue *queue) {
    queue->may_have_work = true;
    if (!queue_is_full(queue))
        uv_async_send(&queue->signal);
}

void queue_announce(Queue *queue, Id job) {
    pthread_mutex_lock(&queue->lock);
    if (queue->ended_count < ENDED_MAX)
        queue->ended[queue->ended_count++] = job;
    else
        queue->ended[0] = (Id){0};
    pthread_mutex_unlock(&queue->lock);
    uv_async_send(&queue->signal);
}

void queue_job_ended(Queue *queue, Id job) {
    pthread_mutex_lock(&queue->lock);
    for (size_t i = 0; !id_is_empty(job) && i < queue->worker_count; i++)
        if (id_equal(queue->workers[i].job, job))
            worker_halt(&queue->workers[i], HALT_LOST);
    pthread_mutex_unlock(&queue->lock);
    queue_announce(queue, job);
}

void queue_progress(Queue *queue, Id job, Progress *progress) {
    pthread_mutex_lock(&queue->lock);
    for (size_t i = 0; i < queue->worker_count; i++)
        if (id_equal(queue->workers[i].job, job))
            *progress = worker_progress(&queue->workers[i]);
    pthread_mutex_unlock(&queue->lock);
}

Load queue_load(Queue *queue) {
    pthread_mutex_lock(&queue->lock);
    Load load = queue->load;
    pthread_mutex_unlock(&queue->lock);
    return load;
}

int queue_spare_threads(Queue *queue) {
    return (int)size_max(queue->services->config->threads / (queue_load(queue).jobs + 1), 1);
}

void queue_write_metrics(Queue *queue, Sink *sink) {
    Load load = queue_load(queue);
    const Config *config = queue->services->config;
    metric_write(sink, "kith_workers", "gauge", "The --workers setting.", config->workers);
    metric_write(sink, "kith_workers_busy", "gauge", "Jobs running on this daemon.", load.jobs);
    metric_write(sink, "kith_memory_limit_bytes", "gauge", "The --memory setting.", config->memory);
    metric_write(sink, "kith_memory_reserved_bytes", "gauge", "Set aside for running jobs.",
                 load.memory);
    metric_write(sink, "kith_jobs_succeeded_total", "counter", "Jobs that succeeded here.",
                 queue->succeeded);
    metric_write(sink, "kith_jobs_failed_total", "counter", "Jobs that failed here.",
                 queue->failed);
    metric_write(sink, "kith_jobs_recovered_total", "counter",
                 "Jobs found left behind by a daemon that died.", queue->recovered);
    histogram_write(sink, "kith_job_wait_seconds", "From submission to start.", &queue->wait_times);
    histogram_write(sink, "kith_job_run_seconds", "From start to end.", &queue->run_times);
}
