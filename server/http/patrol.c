/* Everything that happens because time has passed. libmicrohttpd closes a connection that is quiet,
 * but not one that trickles, and it does not look at suspended ones at all. */
#include <math.h>
#include <poll.h>

#include "core/base/memory.h"
#include "server/http/state.h"

enum { PATROL_MS = 50, CLIENT_CHECK_MS = 500, SLOWEST_BYTES_PER_SECOND = 1000 };

static double idle_deadline(const Server *server) {
    return clock_ms() + server->services->config->idle_timeout * 1000;
}

void patrol_expect_request(const Server *server, Client *client) {
    client->deadline_ms = idle_deadline(server);
}

void patrol_credit_bytes(const Server *server, Client *client, size_t bytes) {
    double earned_ms = 1000.0 * (double)bytes / SLOWEST_BYTES_PER_SECOND;
    client->deadline_ms = fmin(client->deadline_ms + earned_ms, idle_deadline(server));
}

static bool has_left(const Client *client) {
    struct pollfd socket = {.fd = client->socket, .events = POLLRDHUP};
    return poll(&socket, 1, 0) > 0;
}

/* A client that has only closed its sending side looks the same as one that has left. So a wait is
 * cut short but still answered, and light work is carried through. */
static void check_exchange(Exchange *exchange, double now, bool is_cut_off) {
    if (exchange->phase == HANDLING) {
        if (is_cut_off || (exchange->sent_to == LANE_HEAVY && has_left(exchange->client)))
            schedule_interrupt(exchange, INTERRUPT_UNWANTED);
        else
            schedule_check_effort(exchange);
    } else if (exchange->phase == PARKED &&
               (now >= exchange->recheck_ms || exchange->server->is_draining)) {
        if (has_left(exchange->client))
            exchange->wait_until_ms = 0;
        flow_unpark(exchange);
    }
}

/* libmicrohttpd hears of a shutdown, and closes the socket in its own way. It misses the end of an
 * unfinished request that arrived together with the last bytes, so it is told a second time. */
static void check_client(Client *client, double now, bool is_cut_off) {
    if (is_cut_off || now > client->deadline_ms) {
        shutdown(client->socket, SHUT_RDWR);
    } else if (isfinite(client->deadline_ms) && now - client->checked_ms > CLIENT_CHECK_MS) {
        client->checked_ms = now;
        if (has_left(client))
            shutdown(client->socket, SHUT_RD);
    }
}

void patrol_now(Server *server) {
    double now = clock_ms();
    bool is_cut_off = server->is_draining && now >= server->cut_off_ms;
    Exchange *exchange;
    LIST_FOREACH(exchange, &server->exchanges, link) {
        check_exchange(exchange, now, is_cut_off);
    }
    linger_expire(server, now);
    Client *client;
    LIST_FOREACH(client, &server->clients, link) {
        check_client(client, now, is_cut_off);
    }
}

static void on_patrol(uv_timer_t *timer) {
    Server *server = timer->data;
    patrol_now(server);
    if (LIST_EMPTY(&server->clients) && LIST_EMPTY(&server->lingerers))
        uv_timer_stop(timer);
}

static Client *greet(Server *server, struct MHD_Connection *connection) {
    Client *client;
    if (!NEW_ZEROED(client, 1, &(Error){0}))
        return NULL;
    client->socket =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    const void *peer =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr;
    address_format(peer, client->address);
    patrol_expect_request(server, client);
    LIST_INSERT_HEAD(&server->clients, client, link);
    server->client_count++;
    if (!uv_is_active((uv_handle_t *)&server->patrol))
        uv_timer_start(&server->patrol, on_patrol, PATROL_MS, PATROL_MS);
    return client;
}

void patrol_connection(void *opaque, struct MHD_Connection *connection, void **state,
                       enum MHD_ConnectionNotificationCode change) {
    Server *server = opaque;
    Client *client = *state;
    if (change == MHD_CONNECTION_NOTIFY_STARTED) {
        *state = greet(server, connection);
    } else if (client) {
        LIST_REMOVE(client, link);
        server->client_count--;
        server->has_work = true; /* libmicrohttpd takes up listening again only in its next run. */
        free(client);
    }
}
