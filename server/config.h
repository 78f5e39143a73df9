/* The daemon's settings. One table in config.c serves the flags, the variables and --help. */
#pragma once

#include <stdio.h>

#include "api/read/limits.h"
#include "server/base/log.h"

/* Texts are borrowed from the arguments or the environment, and are NULL if not set. */
typedef struct {
    const char *listen, *data, *database, *encoder;
    const char *api_keys, *api_keys_file, *cors_origins, *allowed_hosts;
    const char *tls_cert, *tls_key;
    bool no_auth;
    size_t workers, threads, memory, cache;
    size_t max_queue, max_connections;
    Limits limits;
    double job_timeout, idle_timeout, shutdown_timeout, lease, retention; /* seconds */
    LogLevel log_level;
    bool wants_help;
} Config;

/* Defaults, overridden by KITH_* variables, overridden by the flags from argv[1] on. */
bool config_read(Config *config, int argc, char **argv, Error *error);

void config_print_help(FILE *file);
