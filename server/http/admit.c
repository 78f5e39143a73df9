/* The checks that need only a request's headers, made before any of its body is accepted. */
#include <stdlib.h>

#include "api/suggest.h"
#include "server/http/routes.h"
#include "server/http/state.h"

static bool check_parameter(void *context, const char *name, const char *value, Error *error) {
    (void)value;
    const Route *route = context;
    Suggestion suggestion = {.typed = name};
    for (const char *const *known = route->query; *known; known++) {
        if (strcmp(*known, name) == 0)
            return true;
        suggestion_offer(&suggestion, *known);
    }
    if (suggestion.best)
        return FAIL_PARAMETER(error, ERROR_PARAMETER, "unknown_parameter", name,
                              "This route has no parameter \"%.60s\". Did you mean \"%s\"?", name,
                              suggestion.best);
    return FAIL_PARAMETER(error, ERROR_PARAMETER, "unknown_parameter", name,
                          "This route has no parameter \"%.60s\". /docs lists those that it has.",
                          name);
}

bool admit_size(Exchange *exchange, uint64_t bytes) {
    size_t limit = exchange->services->config->limits.bytes;
    return bytes <= limit ||
           FAIL(&exchange->task.error, ERROR_TOO_LARGE, "body_too_large",
                "The body is larger than the limit of %zu bytes (--max-bytes). Send less data, or "
                "ask the operator to raise the limit.",
                limit);
}

bool admit_while_running(Exchange *exchange) {
    return !exchange->server->refuses_jobs ||
           FAIL(&exchange->task.error, ERROR_UNAVAILABLE, "shutting_down",
                "The daemon is shutting down. Try again in a moment.");
}

static bool admit_to_api(Exchange *exchange) {
    const Route *route = exchange->route;
    const char *length = request_header(exchange, MHD_HTTP_HEADER_CONTENT_LENGTH);
    if (!access_identify(exchange->server->access,
                         request_header(exchange, MHD_HTTP_HEADER_AUTHORIZATION), &exchange->owner,
                         &exchange->task.error))
        return false;
    return (!route_has_body(route) ||
            admit_size(exchange, length ? strtoull(length, NULL, 10) : 0)) &&
           (route->takes_table || request_each_query(exchange, check_parameter, (void *)route));
}

bool admit(Exchange *exchange) {
    return access_check_site(exchange->server->access, request_header(exchange, "Host"),
                             request_header(exchange, "Origin"), &exchange->task.error) &&
           route_find(exchange) && (!route_is_api(exchange->route) || admit_to_api(exchange));
}
