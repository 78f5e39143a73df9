/* One request and its reply, as a handler sees them. One thread has it at a time. */
#pragma once

#include <microhttpd.h>

#include "api/write/resources.h"
#include "server/base/effort.h"
#include "server/base/lane.h"
#include "server/jobs/queue.h"

typedef struct Exchange Exchange;

/* What a handler wants next. For the last three it is called again, from its start. So is one that
 * fails because schedule.c has interrupted it, so a failure must leave nothing half done. */
typedef enum {
    STEP_REPLY, /* the reply is written */
    STEP_FAIL,  /* the task holds the error */
    STEP_HEAVY, /* this is too much work for its lane */
    STEP_WAIT,  /* until the job ends; only while exchange_may_wait */
    STEP_EVENT, /* send what is written, as part of a stream; likewise */
} Step;

typedef Step Handler(Exchange *exchange);

typedef enum {
    LANE_QUICK,   /* probes and polls */
    LANE_STORING, /* small writes, and answers that wait for the disk */
    LANE_LIGHT,   /* views and predictions, until they prove heavy */
    LANE_HEAVY,   /* all that takes long, or takes much memory */
    LANE_COUNT,
    LANE_NONE = LANE_COUNT, /* on the loop, for handlers that cannot block */
} LaneKind;

/* Why a handler was told to stop. A later one overrides an earlier. */
typedef enum {
    INTERRUPT_NONE,
    INTERRUPT_NEWS,     /* its job may have been deleted */
    INTERRUPT_OUTGROWN, /* it has had the time that its lane allows */
    INTERRUPT_UNWANTED, /* the client has left, or the daemon must */
} Interruption;

typedef struct {
    const char *method, *path; /* "{id}" in the path stands for a job's id */
    Handler *handler;
    LaneKind lane;
    bool takes_table;      /* it reads a body, and checks the query string itself */
    bool takes_body;       /* it reads a body, but has its query string checked */
    const char *query[12]; /* the parameters that it takes, unless it takes a table */
    double wait_seconds;   /* unless Prefer says otherwise */
} Route;

static inline bool route_has_body(const Route *route) {
    return route->takes_table || route->takes_body;
}

/* Past this many bytes to read or write, a handler belongs in the heavy lane. */
enum { QUICK_BYTES_MAX = 1 << 20 };

enum { REPLY_HEADERS_MAX = 8, HEADER_VALUE_SIZE = 192, LOGGED_PATH_SIZE = 128 };

struct Exchange {
    struct Server *server;
    Services *services;
    struct MHD_Connection *connection;
    const char *method, *path;
    const Route *route;
    Handler *handler; /* the route's at first; a handler may name its successor and lane */
    LaneKind lane;
    Id owner;
    Id job;         /* the one in the path, or the one that is being made */
    SqlMark stored; /* when that job was stored */
    Spool body;
    Task task;
    double wait_until_ms;

    int status; /* 0 for the usual one: 200, or that of the error */
    char media_type[HEADER_VALUE_SIZE];
    Spool reply;
    Bytes fixed_reply; /* static bytes to send instead */
    struct {
        const char *name;
        char value[HEADER_VALUE_SIZE];
    } headers[REPLY_HEADERS_MAX];
    size_t header_count;
    Id last_event; /* its hash */
    double last_event_ms;

    /* The rest is the loop's business, not the handler's. */
    LIST_ENTRY(Exchange) link;
    struct Client *client;
    Defaults defaults;
    Errand errand;
    Step step;
    LaneKind sent_to;
    Effort effort;
    _Atomic Interruption interruption;
    size_t reservation; /* memory to wait for before the handler starts again */
    bool runs_again;
    enum { RECEIVING, SPILLING, HANDLING, PARKED, REPLYING, DISPOSING } phase;
    bool is_refused, is_cut_short, is_streaming;
    Id watched;
    bool has_news; /* the watched job has ended since the handler was last started */
    double began_ms, recheck_ms;
    size_t received, discarded, sent, stream_offset;
    char logged_method[16], logged_path[LOGGED_PATH_SIZE];
};

static inline Step reply_if(bool ok) {
    return ok ? STEP_REPLY : STEP_FAIL;
}

static inline bool exchange_may_wait(const Exchange *exchange) {
    return clock_ms() < exchange->wait_until_ms;
}

/* Whether reading or writing this many bytes calls for STEP_HEAVY. */
static inline bool exchange_is_too_heavy(const Exchange *exchange, size_t bytes) {
    return exchange->lane != LANE_HEAVY && bytes > QUICK_BYTES_MAX;
}

/* Waits until the job that this exchange has made is on disk. */
static inline bool exchange_flush(Exchange *exchange) {
    return sql_flush_to(exchange->services->store.sql, exchange->stored, &exchange->task.error);
}

/* These are NULL for one that is missing or empty. */
const char *request_header(const Exchange *exchange, const char *name);
const char *request_query(const Exchange *exchange, const char *name);

/* Calls `visit` on each parameter of the query string until one fails. */
typedef bool QueryVisitor(void *context, const char *name, const char *value, Error *error);
bool request_each_query(Exchange *exchange, QueryVisitor *visit, void *context);

/* These leave `*value` as it is if the parameter is missing. A choice gives its place. */
bool request_count(Exchange *exchange, const char *name, size_t most, size_t *value);
bool request_choice(Exchange *exchange, const char *name, const char *const *choices, size_t count,
                    size_t *value);

/* Picks among `offered`, by `format` and then by Accept. The first is the default. */
bool request_format(Exchange *exchange, const Format *offered, size_t count, Format *format);

/* How long the client wants to wait for a job, by its Prefer header. */
double request_wait_seconds(const Exchange *exchange, double otherwise);

/* Replaces a header of the same name. */
__attribute__((format(printf, 3, 4))) void reply_header(Exchange *exchange, const char *name,
                                                        const char *format, ...);

/* Starts the reply's body afresh. End with reply_finish. */
void reply_open(Exchange *exchange, Sink *sink, const char *media_type);
bool reply_finish(Exchange *exchange, Sink *sink);

const char *format_media_type(Format format);

#define JSON_MEDIA_TYPE "application/json"
#define PROBLEM_MEDIA_TYPE "application/problem+json"
