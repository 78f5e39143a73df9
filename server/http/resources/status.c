/* How the daemon is doing: /healthz, /readyz and /metrics. */
#include <inttypes.h>

#include "api/version.h"
#include "server/http/resources/models.h"
#include "server/http/routes.h"
#include "server/http/state.h"

static Step reply_fine(Exchange *exchange) {
    snprintf(exchange->media_type, sizeof exchange->media_type, JSON_MEDIA_TYPE);
    exchange->fixed_reply = bytes_of("{\"status\":\"ok\",\"version\":\"" KITH_VERSION "\"}\n");
    return STEP_REPLY;
}

Step health_get(Exchange *exchange) {
    return reply_fine(exchange);
}

Step ready_get(Exchange *exchange) {
    bool is_ready = admit_while_running(exchange) &&
                    sql_check(exchange->services->store.sql, &exchange->task.error);
    return is_ready ? reply_fine(exchange) : STEP_FAIL;
}

static void write_route(Sink *sink, Server *server, Defaults defaults, size_t route) {
    bool is_route = route < ROUTE_COUNT;
    for (int status = 0; status < STATUS_LIMIT; status++) {
        uint64_t count = server->replies[defaults][route][status];
        if (count > 0)
            sink_format(sink,
                        "kith_http_requests_total{method=\"%s\",route=\"%s\",status=\"%d\"} "
                        "%" PRIu64 "\n",
                        is_route ? ROUTES[route].method : "any",
                        is_route ? route_path(&ROUTES[route], defaults).text : "none", status,
                        count);
    }
}

static void write_requests(Sink *sink, Server *server) {
    metric_describe(sink, "kith_http_requests_total", "counter", "Requests that have ended.");
    for (Defaults defaults = 0; defaults < DEFAULTS_COUNT; defaults++)
        for (size_t route = 0; route <= ROUTE_COUNT; route++)
            write_route(sink, server, defaults, route);
    histogram_write(sink, "kith_http_request_seconds", "From the headers to the last byte.",
                    &server->reply_times);
    metric_write(sink, "kith_http_connections", "gauge", "Open connections.", server->client_count);
    metric_write(sink, "kith_http_waiting_requests", "gauge", "Requests that wait for a job.",
                 server->parked_count);
    metric_write(sink, "kith_http_heavy_requests", "gauge", "Heavy requests that run or wait to.",
                 server->heavy_count);
}

static void write_store(Sink *sink, Store *store) {
    int64_t queued, running;
    Error ignored;
    bool is_up = store_count(store, JOB_QUEUED, &queued, &ignored) &&
                 store_count(store, JOB_RUNNING, &running, &ignored);
    metric_write(sink, "kith_store_up", "gauge", "Whether the store answers.", is_up);
    if (!is_up)
        return;
    metric_write(sink, "kith_jobs_queued", "gauge", "Jobs waiting in the store.", (uint64_t)queued);
    metric_write(sink, "kith_jobs_running", "gauge", "Jobs running on any replica.",
                 (uint64_t)running);
}

static void write_process(Sink *sink, Services *services) {
    size_t resident = 0;
    uv_resident_set_memory(&resident);
    metric_write(sink, "process_resident_memory_bytes", "gauge", "Memory in use.", resident);
    metric_write(sink, "kith_memory_used_bytes", "gauge",
                 "What jobs and requests hold of --memory.", memory_pool_used(&services->memory));
    metric_write(sink, "kith_cache_bytes", "gauge", "Cached results and their indexes.",
                 results_trim(services->results));
    metric_write(sink, "kith_log_lines_dropped_total", "counter",
                 "Log lines lost because nothing read them in time.", log_dropped(services->log));
    metric_describe(sink, "kith_build_info", "gauge", "The release.");
    sink_text(sink, "kith_build_info{version=\"" KITH_VERSION "\"} 1\n");
}

Step metrics_get(Exchange *exchange) {
    Sink sink;
    reply_open(exchange, &sink, "text/plain; version=0.0.4; charset=utf-8");
    write_requests(&sink, exchange->server);
    write_store(&sink, &exchange->services->store);
    queue_write_metrics(exchange->services->queue, &sink);
    write_process(&sink, exchange->services);
    model_metrics_write(exchange, &sink);
    return reply_if(reply_finish(exchange, &sink));
}
