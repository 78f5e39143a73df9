/* The route table, and the handlers that it names. openapi.yaml describes the same routes. */
#pragma once

#include "server/http/exchange.h"

extern const Route ROUTES[];
extern const size_t ROUTE_COUNT;

/* Sets the exchange's route and job. Fails with 404 or 405. */
bool route_find(Exchange *exchange);

/* Whether it is served under /v1 and /v2, to those who have a key. */
bool route_is_api(const Route *route);

/* The route's path as it is served with those defaults. */
typedef struct {
    char text[64];
} RoutePath;
RoutePath route_path(const Route *route, Defaults defaults);

/* What the path of a request says: its defaults, how long it waits for a job unless Prefer says
 * otherwise, and what stands for {id} or {name}. */
Defaults route_defaults(const Exchange *exchange);
double route_wait_seconds(const Exchange *exchange);
Bytes route_argument(const Exchange *exchange);

/* In resources/, one file a resource. */
Handler cluster_post, jobs_post;
Handler jobs_get;
Handler job_get, job_await, job_patch, job_cancel, job_delete;
Handler events_get;
Handler labels_get;
Handler tree_get, graph_get, embedding_get, pairs_get, profile_get, rows_get, plot_get, points_get;
Handler report_get;
Handler predict_post;
Handler health_get, ready_get, metrics_get;
Handler asset_get;
