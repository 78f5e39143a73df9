/* From a finished exchange to bytes on the wire, a log line and a count. */
#include <fcntl.h>
#include <math.h>
#include <unistd.h>

#include "api/write/problem.h"
#include "server/base/outage.h"
#include "server/dashboard/assets.h"
#include "server/http/routes.h"
#include "server/http/state.h"

enum { STREAM_BLOCK_BYTES = 16 << 10 };

/* Logged, as by nginx, for a client that left before there was a reply. */
enum { STATUS_CLIENT_LEFT = 499 };

void respond_prepare_problem(Exchange *exchange) {
    Error shown = exchange->task.error;
    /* The cause may name the database's host and user. */
    if (store_is_out(&shown))
        (void)FAIL_STORE(&shown, "The daemon cannot reach its store. Try again in a moment; if "
                                 "this lasts, the operator's log has the cause.");
    if (exchange->is_streaming)
        return;
    if (exchange->status != MHD_HTTP_METHOD_NOT_ALLOWED)
        exchange->status = problem_status(shown.kind);
    Sink sink;
    reply_open(exchange, &sink, PROBLEM_MEDIA_TYPE);
    problem_write(&sink, &shown, exchange->status);
    sink_char(&sink, '\n');
    sink_finish(&sink, &shown);
}

static struct MHD_Response *create_response(Exchange *exchange, MHD_ContentReaderCallback stream) {
    if (stream)
        return MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, STREAM_BLOCK_BYTES, stream,
                                                 exchange, NULL);
    Spool *reply = &exchange->reply;
    Bytes fixed = exchange->fixed_reply;
    exchange->sent = fixed.data ? fixed.size : reply->size;
    if (fixed.data)
        return MHD_create_response_from_buffer(fixed.size, (void *)fixed.data,
                                               MHD_RESPMEM_PERSISTENT);
    if (reply->file < 0)
        return MHD_create_response_from_buffer(reply->held.size, reply->held.data,
                                               MHD_RESPMEM_MUST_COPY);
    int file = fcntl(reply->file, F_DUPFD_CLOEXEC, 0);
    struct MHD_Response *response =
        file < 0 ? NULL : MHD_create_response_from_fd64(reply->size, file);
    if (!response && file >= 0)
        close(file);
    return response;
}

/* One that the handler has set replaces the common one of its name. */
static void add_headers(const Exchange *exchange, struct MHD_Response *response) {
    const char *origin = request_header(exchange, "Origin");
    bool is_allowed = access_allows_origin(exchange->server->access, origin);
    int status = exchange->status;
    bool may_retry = status == MHD_HTTP_TOO_MANY_REQUESTS || status == MHD_HTTP_SERVICE_UNAVAILABLE;
    bool is_asset = exchange->route && exchange->route->handler == asset_get;
    const char *const common[][2] = {
        {"Content-Type", exchange->media_type[0] ? exchange->media_type : NULL},
        {"Cache-Control", is_asset ? "no-cache" : "no-store"},
        {"Content-Security-Policy", ASSET_SECURITY_POLICY},
        {"X-Content-Type-Options", "nosniff"},
        {"Referrer-Policy", is_asset ? "same-origin" : NULL},
        {"Vary", "Origin"},
        {"Access-Control-Allow-Origin", is_allowed ? origin : NULL},
        {"Access-Control-Expose-Headers",
         is_allowed ? "Location, Retry-After, Content-Disposition" : NULL},
        {"Retry-After", may_retry ? "1" : NULL},
        {"WWW-Authenticate", status == MHD_HTTP_UNAUTHORIZED ? "Bearer" : NULL},
        {"Connection", exchange->server->is_draining ? "close" : NULL},
    };
    for (size_t i = 0; i < exchange->header_count; i++)
        MHD_add_response_header(response, exchange->headers[i].name, exchange->headers[i].value);
    for (size_t i = 0; i < sizeof common / sizeof *common; i++)
        if (common[i][1] && !MHD_get_response_header(response, common[i][0]))
            MHD_add_response_header(response, common[i][0], common[i][1]);
}

enum MHD_Result respond(Exchange *exchange, MHD_ContentReaderCallback stream) {
    if (exchange->status == 0)
        exchange->status = MHD_HTTP_OK;
    struct MHD_Response *response = create_response(exchange, stream);
    if (!response)
        return MHD_NO;
    add_headers(exchange, response);
    enum MHD_Result queued =
        MHD_queue_response(exchange->connection, (unsigned)exchange->status, response);
    MHD_destroy_response(response);
    return queued;
}

static enum MHD_Result write_header(void *message, enum MHD_ValueKind kind, const char *name,
                                    const char *value) {
    (void)kind;
    buffer_format(message, "%s: %s\r\n", name, value);
    return MHD_YES;
}

/* libmicrohttpd cannot reply in the middle of an upload, so the problem is written past it, just
 * before the connection is closed. That cannot be done under TLS. */
bool respond_abruptly(Exchange *exchange) {
    struct MHD_Response *response =
        exchange->server->tls_key ? NULL : create_response(exchange, NULL);
    if (!response)
        return false;
    Buffer message = {0};
    buffer_format(&message, "HTTP/1.1 %d %s\r\nConnection: close\r\n", exchange->status,
                  MHD_get_reason_phrase_for((unsigned)exchange->status));
    add_headers(exchange, response);
    MHD_get_response_headers(response, write_header, &message);
    MHD_destroy_response(response);
    buffer_format(&message, "Content-Length: %zu\r\n\r\n", exchange->reply.held.size);
    buffer_add(&message, buffer_bytes(&exchange->reply.held));
    if (!message.failed)
        send(exchange->client->socket, message.data, message.size, MSG_DONTWAIT | MSG_NOSIGNAL);
    buffer_free(&message);
    return true;
}

/* The query string and the headers are left out, because a key or a user's data may be in them. */
void respond_record(Exchange *exchange, bool was_delivered) {
    Server *server = exchange->server;
    int status = exchange->status ? exchange->status : STATUS_CLIENT_LEFT;
    double elapsed_ms = clock_ms() - exchange->began_ms;
    size_t route = exchange->route ? (size_t)(exchange->route - ROUTES) : ROUTE_COUNT;
    bool is_api = exchange->route && route_is_api(exchange->route);
    server->replies[is_api ? exchange->defaults : DEFAULTS_V1][route][status]++;
    histogram_add(&server->reply_times, elapsed_ms);

    const Error *error = &exchange->task.error;
    bool has_failed = exchange->is_refused || exchange->step == STEP_FAIL;
    bool is_our_fault = has_failed && status >= MHD_HTTP_INTERNAL_SERVER_ERROR;
    bool names_job = status < MHD_HTTP_BAD_REQUEST;
    LOG(server->services->log, is_our_fault ? LOG_ERROR : LOG_INFO, "request",
        LOG_TEXT("method", exchange->logged_method), LOG_TEXT("path", exchange->logged_path),
        LOG_NUMBER("status", status), LOG_NUMBER("duration_ms", round(elapsed_ms * 1000) / 1000),
        LOG_NUMBER("bytes_in", exchange->received), LOG_NUMBER("bytes_out", exchange->sent),
        LOG_TEXT("client", exchange->client->address),
        LOG_TEXT("job", names_job ? exchange->job.text : NULL),
        LOG_TEXT("code", has_failed ? error->code : NULL),
        LOG_TEXT("detail", is_our_fault ? error->detail : NULL),
        LOG_TEXT("connection", was_delivered ? NULL : "broken"));
}
