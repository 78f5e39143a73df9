/* A request's way through the server, all on the loop's thread but for the errands:
 *
 *     RECEIVING <-> SPILLING       the body goes to disk a piece at a time
 *         |
 *     HANDLING  <-> PARKED         the handler runs in a lane, and may wait for its job
 *         |
 *     REPLYING  --> DISPOSING      an event stream goes back to PARKED between its events
 *
 * The connection is suspended while SPILLING, HANDLING or PARKED. */
#include <math.h>

#include "core/base/memory.h"
#include "server/http/routes.h"
#include "server/http/state.h"

/* How much of an unwanted body is read and thrown away, where that is the only way to reply. */
enum { DISCARD_BYTES_MAX = 64 << 20 };

/* News of a job's end wakes its waiters at once. Looking again covers news that got lost. */
enum { WAIT_RECHECK_MS = 2000, EVENT_RECHECK_MS = 100 };

static void send_errand(Exchange *exchange, LaneKind lane, void (*run)(void *),
                        void (*done)(void *)) {
    exchange->errand =
        (Errand){.run = run, .done = done, .context = exchange, .owner = exchange->owner};
    lane_send(exchange->server->lanes[lane], &exchange->errand);
}

static void resume(Exchange *exchange) {
    MHD_resume_connection(exchange->connection);
    exchange->server->has_work = true;
}

static void start_handler(Exchange *exchange) {
    exchange->phase = HANDLING;
    exchange->watched = exchange->job;
    exchange->has_news = false;
    if (exchange->server->is_draining)
        exchange->wait_until_ms = 0;
    schedule_handler(exchange);
}

void flow_unpark(Exchange *exchange) {
    exchange->server->parked_count--;
    start_handler(exchange);
}

static void park(Exchange *exchange, double recheck_ms) {
    exchange->phase = PARKED;
    exchange->server->parked_count++;
    exchange->recheck_ms = fmin(clock_ms() + recheck_ms, exchange->wait_until_ms);
    if (exchange->has_news || !id_equal(exchange->watched, exchange->job) ||
        exchange->server->is_draining)
        flow_unpark(exchange);
}

void flow_handled(Exchange *exchange) {
    if (exchange->step == STEP_WAIT) {
        park(exchange, exchange->is_streaming ? EVENT_RECHECK_MS : WAIT_RECHECK_MS);
    } else {
        exchange->phase = REPLYING;
        exchange->stream_offset = 0;
        resume(exchange);
    }
}

static ssize_t read_events(void *context, uint64_t position, char *buffer, size_t capacity) {
    (void)position;
    Exchange *exchange = context;
    Bytes events;
    if (exchange->step == STEP_FAIL || !spool_bytes(&exchange->reply, &events, &(Error){0}))
        return MHD_CONTENT_READER_END_OF_STREAM;
    size_t size = size_min(events.size - exchange->stream_offset, capacity);
    memcpy(buffer, events.data + exchange->stream_offset, size);
    exchange->stream_offset += size;
    exchange->sent += size;
    if (size > 0)
        return (ssize_t)size;
    if (exchange->step != STEP_EVENT)
        return MHD_CONTENT_READER_END_OF_STREAM;
    MHD_suspend_connection(exchange->connection);
    park(exchange, EVENT_RECHECK_MS);
    return 0;
}

static void refuse(Exchange *exchange) {
    exchange->is_refused = true;
    respond_prepare_problem(exchange);
}

static void spill(void *context) {
    Exchange *exchange = context;
    exchange->step = reply_if(spool_spill(&exchange->body, &exchange->task.error));
}

static void after_spill(void *context) {
    Exchange *exchange = context;
    if (exchange->step == STEP_FAIL)
        refuse(exchange);
    exchange->phase = RECEIVING;
    patrol_expect_request(exchange->server, exchange->client);
    resume(exchange);
}

static enum MHD_Result discard(Exchange *exchange, size_t size) {
    exchange->discarded += size;
    exchange->is_cut_short = exchange->is_refused && respond_abruptly(exchange);
    return !exchange->is_cut_short && exchange->discarded <= DISCARD_BYTES_MAX ? MHD_YES : MHD_NO;
}

/* Bytes are left untaken when suspending, or libmicrohttpd would go on to offer the next chunk. */
static enum MHD_Result receive(Exchange *exchange, Bytes upload, size_t *left) {
    if (!exchange->is_refused && spool_is_due(&exchange->body)) {
        exchange->phase = SPILLING;
        exchange->client->deadline_ms = INFINITY;
        MHD_suspend_connection(exchange->connection);
        send_errand(exchange, LANE_STORING, spill, after_spill);
        return MHD_YES;
    }
    *left = 0;
    exchange->received += upload.size;
    patrol_credit_bytes(exchange->server, exchange->client, upload.size);
    if (!exchange->is_refused && !admit_size(exchange, exchange->received))
        refuse(exchange);
    if (exchange->is_refused || !route_has_body(exchange->route))
        return discard(exchange, upload.size);
    spool_hold(&exchange->body, upload);
    return MHD_YES;
}

static enum MHD_Result reply(Exchange *exchange) {
    exchange->phase = REPLYING;
    exchange->client->deadline_ms = INFINITY;
    exchange->is_streaming = !exchange->is_refused && exchange->step == STEP_EVENT;
    return respond(exchange, exchange->is_streaming ? read_events : NULL);
}

static enum MHD_Result handle(Exchange *exchange) {
    const Route *route = exchange->route;
    exchange->handler = route->handler;
    exchange->lane = schedule_first_lane(route);
    if (route->lane == LANE_NONE) {
        exchange->step = route->handler(exchange);
        if (exchange->step == STEP_FAIL)
            respond_prepare_problem(exchange);
        return reply(exchange);
    }
    /* A job that is yet to be made is named here, so that its end cannot be missed. */
    if (route->takes_table && !strchr(route->path, '{'))
        exchange->job = id_random();
    exchange->wait_until_ms =
        clock_ms() + 1000 * request_wait_seconds(exchange, route_wait_seconds(exchange));
    exchange->client->deadline_ms = INFINITY;
    MHD_suspend_connection(exchange->connection);
    start_handler(exchange);
    return MHD_YES;
}

static bool has_body(const Exchange *exchange) {
    const char *length = request_header(exchange, MHD_HTTP_HEADER_CONTENT_LENGTH);
    return (length && strcmp(length, "0") != 0) ||
           request_header(exchange, MHD_HTTP_HEADER_TRANSFER_ENCODING);
}

static enum MHD_Result begin(Server *server, struct MHD_Connection *connection, const char *path,
                             const char *method, void **state) {
    Client *client =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    Exchange *exchange;
    if (!client || !NEW_ZEROED(exchange, 1, &(Error){0}))
        return MHD_NO;
    exchange->server = server;
    exchange->services = server->services;
    exchange->connection = connection;
    exchange->client = client;
    exchange->method = method;
    exchange->path = path;
    exchange->defaults = route_defaults(exchange);
    exchange->body = exchange->reply = spool_in(server->services->config->data);
    exchange->began_ms = clock_ms();
    exchange->body.needs_disk = true;
    snprintf(exchange->logged_method, sizeof exchange->logged_method, "%s", method);
    snprintf(exchange->logged_path, sizeof exchange->logged_path, "%s", path);
    task_init(&exchange->task, 1);
    LIST_INSERT_HEAD(&server->exchanges, exchange, link);
    *state = exchange;

    patrol_expect_request(server, client);
    if (admit(exchange))
        return MHD_YES;
    refuse(exchange);
    /* Replying at once closes the connection, which is worth it only to spare a body. */
    exchange->is_cut_short = has_body(exchange);
    return exchange->is_cut_short ? reply(exchange) : MHD_YES;
}

enum MHD_Result flow_request(void *server, struct MHD_Connection *connection, const char *path,
                             const char *method, const char *version, const char *upload,
                             size_t *upload_size, void **state) {
    (void)version;
    Exchange *exchange = *state;
    if (!exchange)
        return begin(server, connection, path, method, state);
    if (exchange->phase != RECEIVING && exchange->phase != REPLYING)
        return MHD_YES;
    if (*upload_size > 0)
        return receive(exchange, (Bytes){upload, *upload_size}, upload_size);
    return exchange->phase == REPLYING || exchange->is_refused ? reply(exchange) : handle(exchange);
}

static void free_spools(void *context) {
    Exchange *exchange = context;
    spool_free(&exchange->body);
    spool_free(&exchange->reply);
}

static void forget(void *context) {
    Exchange *exchange = context;
    LIST_REMOVE(exchange, link);
    free(exchange);
}

void flow_completed(void *server, struct MHD_Connection *connection, void **state,
                    enum MHD_RequestTerminationCode reason) {
    (void)connection;
    Exchange *exchange = *state;
    if (!exchange)
        return;
    *state = NULL;
    respond_record(exchange, reason == MHD_REQUEST_TERMINATED_COMPLETED_OK);
    patrol_expect_request(server, exchange->client);
    if (exchange->is_cut_short)
        linger_on(server, exchange->client);
    exchange->phase = DISPOSING;
    /* Closing a large file takes long enough to be felt. */
    if (exchange->body.file >= 0 || exchange->reply.file >= 0) {
        send_errand(exchange, LANE_STORING, free_spools, forget);
    } else {
        free_spools(exchange);
        forget(exchange);
    }
}
