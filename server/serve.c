/* Opens the parts of the daemon in order, runs the loop, and takes them down again. */
#include "server/serve.h"

#include <limits.h>
#include <math.h>
#include <signal.h>
#include <sodium.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <unistd.h>

#include "api/text/shelf.h"
#include "api/version.h"
#include "server/base/heap.h"
#include "server/cli/usage.h"
#include "server/http/address.h"
#include "server/http/server.h"
#include "server/jobs/child.h"

/* Of --shutdown-timeout: running jobs have until the first, and replies until the second. */
static const double JOBS_GRACE = 0.25, REPLIES_GRACE = 0.7;

enum { SHELF_PART_OF_CACHE = 4 };

static const int STOP_SIGNALS[] = {SIGTERM, SIGINT};
enum { STOP_SIGNAL_COUNT = sizeof STOP_SIGNALS / sizeof *STOP_SIGNALS };

typedef struct {
    Config config;
    Services services;
    Address address;
    Access access;
    Server *server;
    uv_loop_t loop;
    uv_signal_t signals[STOP_SIGNAL_COUNT];
    double stop_began_ms; /* 0 while running */
} Daemon;

static void on_drained(void *context) {
    uv_stop(&((Daemon *)context)->loop);
}

static void on_queue_stopped(void *context) {
    Daemon *daemon = context;
    double cut_off_ms =
        daemon->stop_began_ms + daemon->config.shutdown_timeout * 1000 * REPLIES_GRACE;
    server_drain(daemon->server, cut_off_ms, on_drained, daemon);
}

static void on_job_ended(void *context, Id job) {
    server_job_ended(((Daemon *)context)->server, job);
}

/* Whatever is stuck by now, what was promised is in the store. */
static void on_out_of_time(int number) {
    (void)number;
    _exit(EXIT_FAILURE);
}

static void exit_within(double seconds) {
    signal(SIGALRM, on_out_of_time);
    struct timeval time = {(time_t)seconds, (suseconds_t)(fmod(seconds, 1) * 1e6)};
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value = time}, NULL);
}

/* A second signal takes the running jobs' grace away. */
static void on_stop_signal(uv_signal_t *handle, int number) {
    Daemon *daemon = handle->data;
    double timeout = daemon->config.shutdown_timeout;
    bool is_first = daemon->stop_began_ms == 0;
    if (is_first) {
        daemon->stop_began_ms = clock_ms();
        exit_within(timeout);
        LOG(daemon->services.log, LOG_INFO, "stopping", LOG_TEXT("signal", strsignal(number)));
    }
    server_refuse_jobs(daemon->server);
    queue_stop(daemon->services.queue, is_first ? timeout * 1000 * JOBS_GRACE : 0);
}

/* Before any thread is started. */
static bool prepare_process(const Config *config, Error *error) {
    /* A client that left, or a file that cannot grow, is no reason to die. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGCHLD, SIG_DFL); /* Were it ignored, the status of a job's process would be lost. */
    umask(S_IRWXG | S_IRWXO);
    heap_prepare();
    setenv("OPENBLAS_NUM_THREADS", "1", true); /* So that a job's process starts none in vain. */
    if (config->encoder)
        setenv("KITH_ENCODER", config->encoder, true); /* Jobs' processes must find it too. */

    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
        files.rlim_cur = files.rlim_max;
        setrlimit(RLIMIT_NOFILE, &files);
    }
    /* libuv reads this when its pool is first used. */
    char pool_size[24];
    snprintf(pool_size, sizeof pool_size, "%zu", config->workers + 1);
    setenv("UV_THREADPOOL_SIZE", pool_size, true);
    return sodium_init() >= 0 ||
           FAIL(error, ERROR_INTERNAL, "no_randomness", "libsodium could not be started.");
}

static bool make_data_folder(const char *folder, Error *error) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s", folder);
    for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, S_IRWXU);
    }
    return ((mkdir(path, S_IRWXU) == 0 || errno == EEXIST) &&
            access(strncat(path, "/.", sizeof path - strlen(path) - 1), W_OK) == 0) ||
           FAIL(error, ERROR_UNAVAILABLE, "no_data_folder",
                "Cannot write to the folder %s: %m. Choose another with --data.", folder);
}

static size_t cache_memory(void *context, bool drop) {
    Results *results = ((Services *)context)->results;
    if (drop)
        results_drop_idle(results);
    return results_trim(results);
}

static bool open_services(Services *services, const Config *config, Error *error) {
    services->config = config;
    shelf_init(&services->shelf, config->cache / SHELF_PART_OF_CACHE);
    memory_pool_init(&services->memory, config->memory, cache_memory, services);
    return encoder_check(error) && (services->log = log_open(config->log_level, error)) &&
           make_data_folder(config->data, error) &&
           store_open(&services->store, config->data, config->database, error) &&
           (services->results = results_open(&services->store, config->data, config->cache, error));
}

static bool open_daemon(Daemon *daemon, Error *error) {
    Services *services = &daemon->services;
    QueueObserver observer = {on_job_ended, on_queue_stopped, daemon};
    if (!open_services(services, &daemon->config, error) ||
        !access_open(&daemon->access, &daemon->config, address_is_loopback(&daemon->address),
                     &services->store, error))
        return false;
    int listener = address_listen(&daemon->address, error);
    return listener >= 0 &&
           (daemon->server =
                server_open(&daemon->loop, services, &daemon->access, listener, error)) &&
           (services->queue = queue_open(&daemon->loop, services, observer, error));
}

static void close_daemon(Daemon *daemon) {
    Services *services = &daemon->services;
    server_close(daemon->server);
    queue_close(services->queue);
    for (size_t i = 0; i < STOP_SIGNAL_COUNT; i++) {
        uv_close((uv_handle_t *)&daemon->signals[i], NULL);
        signal(STOP_SIGNALS[i], SIG_IGN); /* Closing restored the default, which is to die. */
    }
    uv_run(&daemon->loop, UV_RUN_DEFAULT);
    uv_loop_close(&daemon->loop);
    access_close(&daemon->access);
    shelf_clear(&services->shelf, INFINITY);
    results_close(services->results);
    store_close(&services->store);
    log_close(services->log);
}

static void print_welcome(const Daemon *daemon) {
    const char *scheme = daemon->config.tls_key ? "https" : "http";
    const char *own_key = daemon->access.own_key.text;
    const char *key = *own_key ? own_key : daemon->access.owner_count > 0 ? "$KEY" : NULL;
    char bound[ADDRESS_TEXT_SIZE], near[ADDRESS_TEXT_SIZE];
    Address dialled = address_to_dial(&daemon->address);
    address_format(&daemon->address, bound);
    address_format(&dialled, near);

    printf("Kith " KITH_VERSION " is listening on %s://%s\n", scheme, bound);
    if (*own_key)
        printf("No keys are set, so it has made one and kept it: %s\n", own_key);
    printf("Open %s://%s/ in a browser, or try:\n  curl ", scheme, near);
    if (key)
        printf("-H \"Authorization: Bearer %s\" ", key);
    printf("--data-binary @examples/rings.csv %s://%s/v2/cluster\n", scheme, near);
    /* Scripts look for this line to learn the port, and that the daemon is ready. */
    printf("The same with the first release's defaults:\n  curl ");
    if (key)
        printf("--oauth2-bearer \"%s\" ", key);
    printf("--data-binary @examples/rings.csv %s://%s/v1/cluster\n", scheme, near);
    fflush(stdout);

    const Config *config = &daemon->config;
    LOG(daemon->services.log, LOG_INFO, "started", LOG_TEXT("version", KITH_VERSION),
        LOG_TEXT("listen", bound), LOG_TEXT("store", config->database ? "postgresql" : "sqlite"),
        LOG_NUMBER("workers", config->workers), LOG_NUMBER("threads", config->threads),
        LOG_NUMBER("memory", config->memory), LOG_NUMBER("keys", daemon->access.owner_count));
}

static bool run_daemon(Daemon *daemon, Error *error) {
    if (uv_loop_init(&daemon->loop) != 0)
        return FAIL_MEMORY(error);
    for (size_t i = 0; i < STOP_SIGNAL_COUNT; i++) {
        uv_signal_init(&daemon->loop, &daemon->signals[i]);
        daemon->signals[i].data = daemon;
    }
    bool ok = open_daemon(daemon, error);
    if (ok) {
        for (size_t i = 0; i < STOP_SIGNAL_COUNT; i++)
            uv_signal_start(&daemon->signals[i], on_stop_signal, STOP_SIGNALS[i]);
        print_welcome(daemon);
        uv_run(&daemon->loop, UV_RUN_DEFAULT);
    }
    close_daemon(daemon);
    return ok;
}

int serve_command(int argc, char **argv) {
    if (argc == 2 && strcmp(argv[1], CHILD_FLAG) == 0)
        return child_main();
    Daemon daemon = {0};
    Error error;
    bool ok = config_read(&daemon.config, argc, argv, &error);
    if (ok && daemon.config.wants_help) {
        config_print_help(stdout);
        return EXIT_SUCCESS;
    }
    if (ok && address_parse(&daemon.address, daemon.config.listen, &error) &&
        prepare_process(&daemon.config, &error) && run_daemon(&daemon, &error))
        return EXIT_SUCCESS;
    fprintf(stderr, "kith: %s\n", error.detail);
    return error.kind == ERROR_PARAMETER ? EXIT_USAGE : EXIT_FAILURE;
}
