#include "server/health.h"

#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

#include "api/read/bytes.h"
#include "server/config.h"
#include "server/http/address.h"

enum { PATIENCE_SECONDS = 3 };

static const char HELP[] =
    "Usage: kith health [--listen ADDRESS]\n\n"
    "Exits with 0 if the daemon on this machine answers /healthz, and with 1 if not. It finds the\n"
    "daemon as `kith serve` would, so KITH_LISTEN counts. If KITH_TLS_KEY is set, it checks only\n"
    "that the daemon accepts a connection.\n";

static bool dial(int link, const Address *address) {
    const struct timeval patience = {.tv_sec = PATIENCE_SECONDS};
    return setsockopt(link, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience) == 0 &&
           setsockopt(link, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience) == 0 &&
           connect(link, &address->any, sizeof *address) == 0;
}

static bool answers_ok(int link) {
    static const char REQUEST[] = "GET /healthz HTTP/1.0\r\nHost: localhost\r\n\r\n";
    char reply[1024];
    if (send(link, REQUEST, strlen(REQUEST), MSG_NOSIGNAL) < 0)
        return false;
    ssize_t size = recv(link, reply, sizeof reply, MSG_WAITALL);
    return size > 0 && bytes_start((Bytes){reply, (size_t)size}, "HTTP/1.1 200 ");
}

static bool probe(const Config *config, Error *error) {
    Address address;
    if (!address_parse(&address, config->listen, error))
        return false;
    address = address_to_dial(&address);
    int link = socket(address.any.sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    bool ok = link >= 0 && dial(link, &address) && (config->tls_key || answers_ok(link));
    if (link >= 0)
        close(link);
    return ok || FAIL(error, ERROR_UNAVAILABLE, "unhealthy", "No healthy daemon answers on %s.",
                      config->listen);
}

/* Even bad usage exits with 1, because Docker reserves 2. */
int health_command(int argc, char **argv) {
    Config config;
    Error error;
    if (!config_read(&config, argc, argv, &error) ||
        (!config.wants_help && !probe(&config, &error))) {
        fprintf(stderr, "kith: %s\n", error.detail);
        return EXIT_FAILURE;
    }
    fputs(config.wants_help ? HELP : "ok\n", stdout);
    return EXIT_SUCCESS;
}
