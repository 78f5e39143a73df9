/* GET /v1/jobs/{id}/events: the job as server-sent events, each time it changes. */
#include "server/base/outage.h"
#include "server/http/lookup.h"
#include "server/http/routes.h"

/* Proxies close a stream that is silent for long. */
enum { SILENCE_MS_MAX = 15000 };

static Id state_of(const Job *job) {
    char state[64];
    int length = snprintf(state, sizeof state, "%d %s %.3f", job->status, job->progress.stage,
                          job->progress.fraction);
    return id_hash((Id){0}, state, (size_t)length);
}

static Step write_event(Exchange *exchange, const Job *job) {
    bool is_last = job_has_ended(job) || !exchange_may_wait(exchange);
    bool is_news = !id_equal(state_of(job), exchange->last_event);
    if (!is_news && !is_last && clock_ms() - exchange->last_event_ms < SILENCE_MS_MAX)
        return STEP_WAIT;
    exchange->last_event = state_of(job);
    exchange->last_event_ms = clock_ms();

    Sink sink;
    reply_open(exchange, &sink, "text/event-stream");
    reply_header(exchange, "X-Accel-Buffering", "no");
    if (is_news) {
        sink_format(&sink, "event: %s\ndata: ", job_has_ended(job) ? "done" : "progress");
        job_document_write(&sink, job, NULL, true);
    } else {
        sink_text(&sink, ": no change");
    }
    sink_text(&sink, "\n\n");
    if (!reply_finish(exchange, &sink))
        return STEP_FAIL;
    return is_last ? STEP_REPLY : STEP_EVENT;
}

Step events_get(Exchange *exchange) {
    Job job = {0};
    Step step = STEP_FAIL;
    if (job_find(exchange, &job))
        step = write_event(exchange, &job);
    else if (exchange->is_streaming && store_is_out(&exchange->task.error) &&
             exchange_may_wait(exchange))
        step = STEP_WAIT;
    job_free(&job);
    return step;
}
