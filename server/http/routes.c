#include "server/http/routes.h"

#include <math.h>

#include "server/dashboard/assets.h"
#include "server/http/resources/models.h"
#include "server/http/state.h"

static Step options(Exchange *exchange);

/* Each route under /v1 is served under /v2 too. The last two match no path by themselves:
 * route_find picks them. */
const Route ROUTES[] = {
    {"POST", "/v1/cluster", cluster_post, LANE_STORING, .takes_table = true, .wait_seconds = 60},
    {"POST", "/v1/jobs", jobs_post, LANE_STORING, .takes_table = true},
    {"GET", "/v1/jobs", jobs_get, LANE_QUICK, .query = {"status", "limit", "cursor"}},
    {"GET", "/v1/jobs/{id}", job_get, LANE_QUICK, .query = {"labels"}},
    {"PATCH", "/v1/jobs/{id}", job_patch, LANE_STORING, .takes_body = true, .query = {"clusters"}},
    {"DELETE", "/v1/jobs/{id}", job_delete, .lane = LANE_STORING},
    {"POST", "/v1/jobs/{id}/cancel", job_cancel, .lane = LANE_STORING},
    {"GET", "/v1/jobs/{id}/events", events_get, LANE_QUICK, .wait_seconds = INFINITY},
    {"GET", "/v1/jobs/{id}/labels", labels_get, LANE_QUICK,
     .query = {"format", "clusters", "escape"}},
    {"GET", "/v1/jobs/{id}/tree", tree_get, LANE_QUICK, .query = {"clusters"}},
    {"GET", "/v1/jobs/{id}/graph", graph_get, LANE_HEAVY, .query = {"format", "limit"}},
    {"GET", "/v1/jobs/{id}/embedding", embedding_get, LANE_HEAVY, .query = {"format", "of"}},
    {"GET", "/v1/jobs/{id}/pairs", pairs_get, LANE_HEAVY, .query = {"format"}},
    {"GET", "/v1/jobs/{id}/profile", profile_get, LANE_HEAVY,
     .query = {"format", "clusters", "escape"}},
    {"GET", "/v1/jobs/{id}/report", report_get, LANE_HEAVY, .query = {"clusters"}},
    {"GET", "/v1/jobs/{id}/rows", rows_get, LANE_QUICK,
     .query = {"rows", "columns", "cluster", "offset", "limit", "clusters"}},
    {"GET", "/v1/jobs/{id}/plot.svg", plot_get, LANE_HEAVY,
     .query = {"x", "y", "layout", "clusters"}},
    {"GET", "/v1/jobs/{id}/points", points_get, LANE_HEAVY,
     .query = {"x", "y", "limit", "layout", "leaves", "clusters"}},
    {"POST", "/v1/jobs/{id}/predict", predict_post, LANE_QUICK, .takes_table = true,
     .query = {"format", "escape"}},
    {"GET", "/v1/jobs/{id}/model", job_model_get, .lane = LANE_HEAVY},
    {"GET", "/v1/models", models_get, .lane = LANE_QUICK},
    {"PUT", "/v1/models/{name}", model_put, LANE_HEAVY, .takes_body = true},
    {"GET", "/v1/models/{name}", model_get, LANE_QUICK, .query = {"version", "format"}},
    {"DELETE", "/v1/models/{name}", model_delete, LANE_STORING, .query = {"version"}},
    {"POST", "/v1/models/{name}/predict", model_predict_post, LANE_QUICK, .takes_table = true,
     .query = {"version", "format", "escape"}},
    {"GET", "/healthz", health_get, .lane = LANE_NONE},
    {"GET", "/readyz", ready_get, .lane = LANE_QUICK},
    {"GET", "/metrics", metrics_get, .lane = LANE_QUICK},
    {"GET", "static", asset_get, .lane = LANE_NONE},
    {"OPTIONS", "any", options, .lane = LANE_NONE},
};

enum { COUNT = sizeof ROUTES / sizeof *ROUTES, ASSET_ROUTE = COUNT - 2, OPTIONS_ROUTE = COUNT - 1 };
const size_t ROUTE_COUNT = COUNT;
_Static_assert((int)COUNT < (int)ROUTES_MAX, "replies are counted by route, and one for no route");

static const struct {
    const char *prefix;
    double wait_seconds_less; /* nginx gives up on a request after 60 s */
} VERSIONS[DEFAULTS_COUNT] = {{"/v1/", 0}, {"/v2/", 10}};

enum { PREFIX_LENGTH = sizeof "/v1/" - 1 };

static Defaults defaults_of(const char *path) {
    return bytes_start(bytes_of(path), VERSIONS[DEFAULTS_V2].prefix) ? DEFAULTS_V2 : DEFAULTS_V1;
}

Defaults route_defaults(const Exchange *exchange) {
    return defaults_of(exchange->path);
}

double route_wait_seconds(const Exchange *exchange) {
    return fmax(0, exchange->route->wait_seconds -
                       VERSIONS[route_defaults(exchange)].wait_seconds_less);
}

bool route_is_api(const Route *route) {
    return bytes_start(bytes_of(route->path), VERSIONS[DEFAULTS_V1].prefix);
}

RoutePath route_path(const Route *route, Defaults defaults) {
    RoutePath path;
    bool is_api = route_is_api(route);
    snprintf(path.text, sizeof path.text, "%s%s", is_api ? VERSIONS[defaults].prefix : "",
             route->path + (is_api ? PREFIX_LENGTH : 0));
    return path;
}

/* Gives what stands in the place of {id} or {name}, which is any text without a slash. */
static bool matches(const Route *route, const char *path, Bytes *argument) {
    if (route->path[0] != '/')
        return route == &ROUTES[ASSET_ROUTE] && asset_find(path);
    RoutePath pattern = route_path(route, defaults_of(path));
    size_t before = strcspn(pattern.text, "{");
    if (!pattern.text[before])
        return strcmp(pattern.text, path) == 0;
    if (strncmp(pattern.text, path, before) != 0)
        return false;
    *argument = (Bytes){path + before, strcspn(path + before, "/")};
    return argument->size > 0 && strcmp(strchr(pattern.text, '}') + 1, bytes_end(*argument)) == 0;
}

Bytes route_argument(const Exchange *exchange) {
    Bytes argument = bytes_of("");
    matches(exchange->route, exchange->path, &argument);
    return argument;
}

/* An id that is not well formed is left empty, which no job's is. */
static void take_route(Exchange *exchange, const Route *route) {
    exchange->route = route;
    Bytes argument = route_argument(exchange);
    if (strstr(route->path, "{id}"))
        exchange->job = id_parse(argument.data, argument.size);
}

/* Under /v1, Allow keeps to the methods that a path was released with. */
static bool is_listed(const Route *route, const char *path) {
    bool is_addition = route->handler == job_patch && defaults_of(path) == DEFAULTS_V1;
    return !is_addition && matches(route, path, &(Bytes){0});
}

/* False if the path has no route. */
static bool list_methods(const char *path, char methods[HEADER_VALUE_SIZE]) {
    size_t used = 0;
    for (const Route *route = ROUTES; route < ROUTES + COUNT; route++)
        if (is_listed(route, path))
            used += (size_t)snprintf(methods + used, HEADER_VALUE_SIZE - used, "%s%s, ",
                                     route->method, strcmp(route->method, "GET") ? "" : ", HEAD");
    snprintf(methods + used, HEADER_VALUE_SIZE - used, "OPTIONS");
    return used > 0;
}

bool route_find(Exchange *exchange) {
    const char *method = strcmp(exchange->method, "HEAD") == 0 ? "GET" : exchange->method;
    for (const Route *route = ROUTES; route < ROUTES + COUNT; route++)
        if (strcmp(route->method, method) == 0 && matches(route, exchange->path, &(Bytes){0})) {
            take_route(exchange, route);
            return true;
        }
    char methods[HEADER_VALUE_SIZE];
    if (!list_methods(exchange->path, methods))
        return FAIL(&exchange->task.error, ERROR_NOT_FOUND, "not_found",
                    "There is nothing at this path. /docs lists the routes; to cluster a table, "
                    "POST it to /v2/cluster.");
    reply_header(exchange, MHD_HTTP_HEADER_ALLOW, "%s", methods);
    if (strcmp(method, "OPTIONS") == 0) {
        exchange->route = &ROUTES[OPTIONS_ROUTE];
        return true;
    }
    exchange->status = MHD_HTTP_METHOD_NOT_ALLOWED;
    return FAIL(&exchange->task.error, ERROR_PARAMETER, "method_not_allowed",
                "This path does not take %.16s. It takes %s.", exchange->method, methods);
}

/* Also the answer to a browser's preflight. */
static Step options(Exchange *exchange) {
    exchange->status = MHD_HTTP_NO_CONTENT;
    if (access_allows_origin(exchange->server->access, request_header(exchange, "Origin"))) {
        reply_header(exchange, "Access-Control-Allow-Methods",
                     "GET, HEAD, POST, PUT, PATCH, DELETE");
        reply_header(exchange, "Access-Control-Allow-Headers",
                     "Authorization, Content-Type, Content-Encoding, Idempotency-Key, Prefer, "
                     "Last-Event-ID, Cache-Control");
        reply_header(exchange, "Access-Control-Allow-Private-Network", "true");
        reply_header(exchange, "Access-Control-Max-Age", "600");
    }
    return STEP_REPLY;
}
