/* GET /v1/jobs: a page of jobs, newest first. A cursor is the time and id of the last job shown, so
 * jobs that come or go between pages make none repeat or go missing. */
#include <inttypes.h>
#include <stdlib.h>

#include "server/http/lookup.h"
#include "server/http/routes.h"

enum { PAGE_SIZE = 50, PAGE_SIZE_MAX = 1000, TIME_DIGITS = 16 };

typedef struct {
    Sink sink;
    Queue *queue;
    size_t limit, seen;
    JobCursor last;
} Page;

static bool read_cursor(Exchange *exchange, JobCursor *cursor) {
    const char *text = request_query(exchange, "cursor");
    *cursor = (JobCursor){.created_us = INT64_MAX};
    if (!text)
        return true;
    if (strspn(text, "0123456789abcdef") > TIME_DIGITS) {
        char time[TIME_DIGITS + 1] = {0};
        memcpy(time, text, TIME_DIGITS);
        *cursor = (JobCursor){strtoll(time, NULL, 16),
                              id_parse(text + TIME_DIGITS, strlen(text + TIME_DIGITS))};
    }
    return !id_is_empty(cursor->id) ||
           FAIL_PARAMETER(&exchange->task.error, ERROR_PARAMETER, "invalid_parameter", "cursor",
                          "cursor must be the \"next\" of an earlier page, unchanged.");
}

static void write_job(void *context, Job *job) {
    Page *page = context;
    if (++page->seen > page->limit)
        return;
    if (job->status == JOB_RUNNING)
        queue_progress(page->queue, job->id, &job->progress);
    sink_text(&page->sink, page->seen > 1 ? ",\n" : "\n");
    job_document_write(&page->sink, job, NULL, true);
    page->last = (JobCursor){job->created_us, job->id};
}

Step jobs_get(Exchange *exchange) {
    Page page = {.queue = exchange->services->queue, .limit = PAGE_SIZE};
    Listing listing = {.owner = exchange->owner, .status = request_query(exchange, "status")};
    if (!request_choice(exchange, "status", JOB_STATUS_NAMES, JOB_STATUS_COUNT, &(size_t){0}) ||
        !request_count(exchange, "limit", PAGE_SIZE_MAX, &page.limit) ||
        !read_cursor(exchange, &listing.after))
        return STEP_FAIL;
    listing.limit = page.limit + 1; /* The extra one shows that there is another page. */

    reply_open(exchange, &page.sink, JSON_MEDIA_TYPE);
    sink_text(&page.sink, "{\"jobs\":[");
    if (!store_list(&exchange->services->store, &listing, write_job, &page, &exchange->task.error))
        return STEP_FAIL;
    if (page.seen > page.limit)
        sink_format(&page.sink, "],\"next\":\"%0*" PRIx64 "%s\"}\n", TIME_DIGITS,
                    (uint64_t)page.last.created_us, page.last.id.text);
    else
        sink_text(&page.sink, "],\"next\":null}\n");
    return reply_if(reply_finish(exchange, &page.sink));
}
