#include <math.h>
#include <unistd.h>

#include "core/base/memory.h"
#include "server/base/text_file.h"
#include "server/http/state.h"

/* Half of it is the most that a request's line and headers may take. */
enum { CONNECTION_BUFFER_BYTES = 64 << 10 };

static void on_timer(uv_timer_t *timer);

static void run_daemon(Server *server) {
    server->has_work = false;
    MHD_run(server->daemon);
    MHD_UNSIGNED_LONG_LONG timeout_ms;
    /* A timer of 0 ms that restarts itself would keep libuv from ever polling. */
    if (MHD_get_timeout(server->daemon, &timeout_ms) == MHD_NO)
        uv_timer_stop(&server->timer);
    else if (timeout_ms == 0)
        server->has_work = true;
    else
        uv_timer_start(&server->timer, on_timer, timeout_ms, 0);
}

static void on_timer(uv_timer_t *timer) {
    run_daemon(timer->data);
}

static void on_sockets(uv_poll_t *poll, int status, int events) {
    (void)status, (void)events;
    run_daemon(poll->data);
}

static void before_sleep(uv_prepare_t *prepare) {
    Server *server = prepare->data;
    if (server->has_work)
        run_daemon(server);
    if (server->has_work)
        uv_timer_start(&server->timer, on_timer, 0, 0);
    if (server->is_draining && LIST_EMPTY(&server->exchanges)) {
        uv_poll_stop(&server->poll); /* Or an open connection could still begin a request. */
        uv_timer_stop(&server->timer);
        server->drained(server->drained_context);
    }
}

static bool read_tls_files(Server *server, const Config *config, Error *error) {
    return !config->tls_key || ((server->tls_cert = text_file_read(config->tls_cert, error)) &&
                                (server->tls_key = text_file_read(config->tls_key, error)));
}

static bool start_daemon(Server *server, const Config *config, Error *error) {
    struct MHD_OptionItem tls[] = {
        {server->tls_key ? MHD_OPTION_HTTPS_MEM_KEY : MHD_OPTION_END, 0, server->tls_key},
        {MHD_OPTION_HTTPS_MEM_CERT, 0, server->tls_cert},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, "NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2"},
        {MHD_OPTION_END, 0, NULL},
    };
    struct MHD_OptionItem options[] = {
        {MHD_OPTION_LISTEN_SOCKET, server->listener, NULL},
        {MHD_OPTION_CONNECTION_LIMIT, (intptr_t)config->max_connections, NULL},
        {MHD_OPTION_CONNECTION_MEMORY_LIMIT, CONNECTION_BUFFER_BYTES, NULL},
        {MHD_OPTION_CONNECTION_TIMEOUT, (intptr_t)ceil(config->idle_timeout), NULL},
        {MHD_OPTION_SIGPIPE_HANDLED_BY_APP, true, NULL},
        {MHD_OPTION_END, 0, NULL},
    };
    unsigned flags = MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME | (server->tls_key ? MHD_USE_TLS : 0);
    server->daemon =
        MHD_start_daemon(flags, 0, NULL, NULL, flow_request, server, //
                         MHD_OPTION_NOTIFY_COMPLETED, flow_completed, server,
                         MHD_OPTION_NOTIFY_CONNECTION, patrol_connection, server, MHD_OPTION_ARRAY,
                         options, MHD_OPTION_ARRAY, tls, MHD_OPTION_END);
    return server->daemon ||
           FAIL(error, ERROR_UNAVAILABLE, "cannot_listen", "The HTTP server did not start.%s",
                server->tls_key ? " Check that --tls-cert and --tls-key are a matching pair of PEM "
                                  "files, and that the key has no password."
                                : "");
}

static void join_loop(Server *server, uv_loop_t *loop) {
    int sockets = MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
    uv_poll_init(loop, &server->poll, sockets);
    uv_timer_init(loop, &server->timer);
    uv_timer_init(loop, &server->patrol);
    uv_prepare_init(loop, &server->prepare);
    server->poll.data = server->timer.data = server->patrol.data = server->prepare.data = server;
    uv_poll_start(&server->poll, UV_READABLE, on_sockets);
    uv_prepare_start(&server->prepare, before_sleep);
    server->has_work = true;
}

Server *server_open(uv_loop_t *loop, Services *services, const Access *access, int listener,
                    Error *error) {
    Server *server;
    if (!NEW_ZEROED(server, 1, error)) {
        close(listener);
        return NULL;
    }
    server->services = services;
    server->access = access;
    server->listener = listener;
    if (!read_tls_files(server, services->config, error) ||
        !schedule_open_lanes(server, loop, error) ||
        !start_daemon(server, services->config, error)) {
        server_close(server);
        return NULL;
    }
    join_loop(server, loop);
    return server;
}

void server_job_ended(Server *server, Id job) {
    Exchange *exchange;
    LIST_FOREACH(exchange, &server->exchanges, link) {
        if (!id_is_empty(job) && !id_equal(exchange->watched, job))
            continue;
        exchange->has_news = true;
        if (exchange->phase == PARKED)
            flow_unpark(exchange);
        else if (exchange->phase == HANDLING && exchange->sent_to == LANE_HEAVY &&
                 strstr(exchange->route->path, "{id}"))
            schedule_interrupt(exchange, INTERRUPT_NEWS);
    }
}

void server_refuse_jobs(Server *server) {
    server->refuses_jobs = true;
}

static void stop_listening(Server *server) {
    if (server->daemon)
        MHD_quiesce_daemon(server->daemon);
    if (server->listener >= 0)
        close(server->listener);
    server->listener = -1;
}

void server_drain(Server *server, double cut_off_ms, void (*drained)(void *context),
                  void *context) {
    server->is_draining = true;
    server->cut_off_ms = cut_off_ms;
    server->drained = drained;
    server->drained_context = context;
    run_daemon(server); /* Requests that have already arrived get an answer. */
    stop_listening(server);
    patrol_now(server);
}

static void free_server(Server *server) {
    free(server->tls_cert);
    free(server->tls_key);
    free(server);
}

static void on_handle_closed(uv_handle_t *handle) {
    Server *server = handle->data;
    if (--server->open_handles == 0)
        free_server(server);
}

void server_close(Server *server) {
    if (!server)
        return;
    stop_listening(server);
    for (size_t lane = 0; lane < LANE_COUNT; lane++)
        lane_close(server->lanes[lane]);
    if (!server->daemon) {
        free_server(server);
        return;
    }
    linger_expire(server, INFINITY);
    void *handles[] = {&server->poll, &server->timer, &server->patrol, &server->prepare};
    server->open_handles = sizeof handles / sizeof *handles;
    for (int i = 0; i < server->open_handles; i++)
        uv_close(handles[i], on_handle_closed);
    MHD_stop_daemon(server->daemon);
}
