/* The inside of the server, shared by the files that run on the loop's thread. */
#pragma once

#include "server/base/metrics.h"
#include "server/http/address.h"
#include "server/http/exchange.h"
#include "server/http/server.h"

enum { ROUTES_MAX = 48, STATUS_LIMIT = 600 };

/* A connection, which carries one exchange at a time. */
typedef struct Client {
    LIST_ENTRY(Client) link;
    int socket;
    char address[ADDRESS_TEXT_SIZE];
    double deadline_ms; /* for the request to arrive in full; infinite once it has */
    double checked_ms;
} Client;

struct Server {
    /* Any thread may use these. */
    Services *services;
    const Access *access;
    _Atomic size_t heavy_count; /* requests that run in that lane, or wait for it */
    atomic_bool refuses_jobs;
    _Atomic size_t client_count, parked_count;
    _Atomic uint64_t replies[DEFAULTS_COUNT][ROUTES_MAX][STATUS_LIMIT];
    Histogram reply_times;

    /* The rest is the loop's alone. */
    struct MHD_Daemon *daemon;
    int listener; /* -1 once closed */
    char *tls_cert, *tls_key;
    uv_poll_t poll;
    uv_timer_t timer, patrol;
    uv_prepare_t prepare;
    int open_handles;
    bool has_work; /* libmicrohttpd must run before the loop sleeps */
    Lane *lanes[LANE_COUNT];
    LIST_HEAD(, Client) clients;
    LIST_HEAD(, Exchange) exchanges;
    LIST_HEAD(, Lingerer) lingerers;
    size_t lingerer_count;

    bool is_draining;
    double cut_off_ms;
    void (*drained)(void *context);
    void *drained_context;
};

/* flow.c: libmicrohttpd's callbacks for a request, and the end of a wait. */
enum MHD_Result flow_request(void *server, struct MHD_Connection *connection, const char *path,
                             const char *method, const char *version, const char *upload,
                             size_t *upload_size, void **state);
void flow_completed(void *server, struct MHD_Connection *connection, void **state,
                    enum MHD_RequestTerminationCode reason);
void flow_unpark(Exchange *exchange);
void flow_handled(Exchange *exchange);

/* schedule.c: where and when a handler runs. Each schedule_handler ends in one flow_handled. */
bool schedule_open_lanes(Server *server, uv_loop_t *loop, Error *error);
LaneKind schedule_first_lane(const Route *route);
void schedule_handler(Exchange *exchange);
void schedule_interrupt(Exchange *exchange, Interruption reason);
void schedule_check_effort(Exchange *exchange);

/* admit.c: what can be decided from the headers alone. False with the exchange's error set. */
bool admit(Exchange *exchange);
bool admit_size(Exchange *exchange, uint64_t bytes);
bool admit_while_running(Exchange *exchange);

/* respond.c: turns the exchange's error into its reply; sends the reply; logs the outcome. */
void respond_prepare_problem(Exchange *exchange);
enum MHD_Result respond(Exchange *exchange, MHD_ContentReaderCallback stream);
bool respond_abruptly(Exchange *exchange);
void respond_record(Exchange *exchange, bool was_delivered);

/* patrol.c: connections and their deadlines. */
void patrol_connection(void *server, struct MHD_Connection *connection, void **state,
                       enum MHD_ConnectionNotificationCode change);
void patrol_now(Server *server);
void patrol_expect_request(const Server *server, Client *client);
void patrol_credit_bytes(const Server *server, Client *client, size_t bytes);

/* linger.c: sockets whose requests were refused before they had arrived in full. */
void linger_on(Server *server, const Client *client);
void linger_expire(Server *server, double now_ms);
