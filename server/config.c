#include "server/config.h"

#include <ctype.h>
#include <string.h>

#include "api/suggest.h"
#include "api/text/shelf.h"
#include "core/base/memory.h"
#include "server/base/amounts.h"
#include "server/base/machine.h"
#include "server/cli/usage.h"

/* libuv's pool has at most 1024 threads, and one is for the small job that may pass. */
enum { WORKERS_MAX = 1023, THREADS_MAX = 1024, CONNECTIONS_MAX = 1000000, NAME_SIZE = 48 };

/* The rest of the machine's memory is for small work that overdraws, and for the system. */
static const double JOBS_SHARE_OF_MEMORY = 2.0 / 3, CACHE_SHARE_OF_JOBS = 1.0 / 8;

typedef enum { TEXT, SECRET, SWITCH, COUNT, SIZE, DURATION, LEVEL } Kind;

static const char *const EXPECTED[] = {
    [SWITCH] = "true or false",
    [COUNT] = "a whole number of at least 1",
    [SIZE] = "a size such as 512M or 2G",
    [DURATION] = "a time such as 90s, 15m, 12h or 30d",
    [LEVEL] = "info, warning, error or none",
};

typedef struct {
    const char *name, *value_name;
    Kind kind;
    size_t offset;
    const char *help;
} Setting;

#define AT(field) offsetof(Config, field)

/* A secret has a variable but no flag, because every user of a machine can see the flags. */
static const Setting SETTINGS[] = {
    {"listen", "ADDRESS", TEXT, AT(listen), "Where to listen (127.0.0.1:8080). Port 0 picks one."},
    {"data", "FOLDER", TEXT, AT(data), "The only folder that is written to (./kith-data)."},
    {"database", "URL", TEXT, AT(database), "Keep jobs in PostgreSQL, shared with replicas."},
    {"workers", "N", COUNT, AT(workers), "Jobs that run at once (one a core)."},
    {"threads", "N", COUNT, AT(threads), "Threads that running jobs share (one a core)."},
    {"memory", "SIZE", SIZE, AT(memory), "Memory for jobs and requests (2/3 of the machine's)."},
    {"cache", "SIZE", SIZE, AT(cache), "Results and indexes kept ready (1/8 of --memory)."},
    {"encoder", "FOLDER", TEXT, AT(encoder), ENCODER_HELP "."},
    {"max-queue", "N", COUNT, AT(max_queue), "Jobs that may wait, for each key (1000)."},
    {"max-connections", "N", COUNT, AT(max_connections), "Open connections (4096)."},
    {"max-bytes", "SIZE", SIZE, AT(limits.bytes), "Size of a body, also unpacked (2G)."},
    {"max-rows", "N", COUNT, AT(limits.rows), "Rows of a table (20000000)."},
    {"max-columns", "N", COUNT, AT(limits.columns), "Columns of a table (20000)."},
    {"max-json-depth", "N", COUNT, AT(limits.json_depth), "Nesting of JSON (32)."},
    {"job-timeout", "TIME", DURATION, AT(job_timeout), "How long a job may run (1h; 0: no limit)."},
    {"idle-timeout", "TIME", DURATION, AT(idle_timeout), "Close a stalled connection after (30s)."},
    {"shutdown-timeout", "TIME", DURATION, AT(shutdown_timeout), "Exit after SIGTERM within (8s)."},
    {"lease", "TIME", DURATION, AT(lease), "Take over a silent replica's jobs after (15s)."},
    {"retention", "TIME", DURATION, AT(retention), "Delete jobs this long after they end (never)."},
    {"api-keys", "KEYS", SECRET, AT(api_keys), "Bearer keys, separated by commas."},
    {"api-keys-file", "FILE", TEXT, AT(api_keys_file), "A file of bearer keys, one a line."},
    {"no-auth", "", SWITCH, AT(no_auth), "Ask for no key, even on a public address."},
    {"cors-origins", "LIST", TEXT, AT(cors_origins), "Sites whose pages may call the daemon."},
    {"allowed-hosts", "LIST", TEXT, AT(allowed_hosts), "Names beside localhost, without keys."},
    {"tls-cert", "FILE", TEXT, AT(tls_cert), "Serve HTTPS with this PEM certificate chain."},
    {"tls-key", "FILE", TEXT, AT(tls_key), "The certificate's private key."},
    {"log-level", "LEVEL", LEVEL, AT(log_level), "info (the default), warning, error or none."},
};

static const Setting *const SETTINGS_END = SETTINGS + sizeof SETTINGS / sizeof *SETTINGS;

/* The place of `text` among `count` words, or `count`. */
static size_t place_of(const char *text, const char *const *words, size_t count) {
    size_t place = 0;
    while (place < count && strcasecmp(text, words[place]) != 0)
        place++;
    return place;
}

static bool parse_value(Kind kind, const char *text, void *field) {
    static const char *const TRUTHS[] = {"false", "true", "0", "1", "no", "yes"};
    static const char *const LEVELS[] = {"info", "warning", "error", "none"};
    enum { TRUTH_COUNT = sizeof TRUTHS / sizeof *TRUTHS };
    switch (kind) {
    case SWITCH:
        *(bool *)field = place_of(text, TRUTHS, TRUTH_COUNT) % 2;
        return place_of(text, TRUTHS, TRUTH_COUNT) < TRUTH_COUNT;
    case LEVEL:
        *(LogLevel *)field = (LogLevel)place_of(text, LEVELS, LOG_NONE + 1);
        return *(LogLevel *)field <= LOG_NONE;
    case COUNT:
        return parse_count(text, field);
    case SIZE:
        return parse_size(text, field);
    case DURATION:
        return parse_duration(text, field);
    default:
        *(const char **)field = text;
        return true;
    }
}

static bool set(Config *config, const Setting *setting, const char *called, const char *text,
                Error *error) {
    if (!*text)
        return FAIL_USAGE(error, "%s needs a value.", called);
    return parse_value(setting->kind, text, (char *)config + setting->offset) ||
           FAIL_USAGE(error, "%s takes %s, not \"%s\".", called, EXPECTED[setting->kind], text);
}

static void name_variable(const Setting *setting, char variable[NAME_SIZE]) {
    snprintf(variable, NAME_SIZE, "KITH_%s", setting->name);
    for (char *letter = variable; *letter; letter++)
        *letter = *letter == '-' ? '_' : (char)toupper(*letter);
}

static bool read_variables(Config *config, Error *error) {
    for (const Setting *setting = SETTINGS; setting < SETTINGS_END; setting++) {
        char variable[NAME_SIZE];
        name_variable(setting, variable);
        const char *text = getenv(variable);
        if (text && *text && !set(config, setting, variable, text, error))
            return false;
    }
    return true;
}

static const Setting *find_flag(const char *flag, Error *error) {
    Suggestion suggestion = {.typed = flag + strspn(flag, "-")};
    for (const Setting *setting = SETTINGS; setting < SETTINGS_END; setting++) {
        if (setting->kind == SECRET)
            continue;
        if (strncmp(flag, "--", 2) == 0 && strcmp(flag + 2, setting->name) == 0)
            return setting;
        suggestion_offer(&suggestion, setting->name);
    }
    if (suggestion.best)
        (void)FAIL_USAGE(error, "There is no flag %s. Did you mean --%s?", flag, suggestion.best);
    else
        (void)FAIL_USAGE(error, "There is no flag %s. `kith serve --help` lists them.", flag);
    return NULL;
}

static bool read_flags(Config *config, int argc, char **argv, Error *error) {
    for (int i = 1; i < argc; i++) {
        config->wants_help = strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0;
        if (config->wants_help)
            break;
        char flag[NAME_SIZE];
        const char *equals = strchr(argv[i], '=');
        snprintf(flag, sizeof flag, "%.*s", (int)strcspn(argv[i], "="), argv[i]);
        const Setting *setting = find_flag(flag, error);
        if (!setting)
            return false;
        const char *text = equals ? equals + 1 : "true";
        if (!equals && setting->kind != SWITCH)
            text = ++i < argc ? argv[i] : "";
        if (!set(config, setting, flag, text, error))
            return false;
    }
    return true;
}

static bool check(const Config *config, Error *error) {
    if (config->workers > WORKERS_MAX || config->threads > THREADS_MAX ||
        config->max_connections > CONNECTIONS_MAX)
        return FAIL_USAGE(error, "The most is %d --workers, %d --threads and %d --max-connections.",
                          WORKERS_MAX, THREADS_MAX, CONNECTIONS_MAX);
    if (config->idle_timeout == 0 || config->shutdown_timeout == 0 || config->lease == 0)
        return FAIL_USAGE(error, "--idle-timeout, --shutdown-timeout and --lease cannot be 0.");
    if (!config->tls_cert != !config->tls_key)
        return FAIL_USAGE(error, "--tls-cert and --tls-key go together. Give both.");
    if (config->no_auth && (config->api_keys || config->api_keys_file))
        return FAIL_USAGE(error, "--no-auth is set, and so are keys. Remove one or the other.");
    return true;
}

bool config_read(Config *config, int argc, char **argv, Error *error) {
    Machine machine = machine_limits();
    *config = (Config){
        .listen = "127.0.0.1:8080",
        .data = "kith-data",
        .workers = size_min(machine.cores, WORKERS_MAX),
        .threads = size_min(machine.cores, THREADS_MAX),
        .memory = (size_t)((double)machine.memory * JOBS_SHARE_OF_MEMORY),
        .max_queue = 1000,
        .max_connections = 4096,
        .limits = DEFAULT_LIMITS,
        .job_timeout = 3600,
        .idle_timeout = 30,
        .shutdown_timeout = 8,
        .lease = 15,
    };
    if (!read_variables(config, error) || !read_flags(config, argc, argv, error))
        return false;
    if (config->cache == 0)
        config->cache = (size_t)((double)config->memory * CACHE_SHARE_OF_JOBS);
    return config->wants_help || check(config, error);
}

void config_print_help(FILE *file) {
    fputs("Usage: kith serve [FLAG]...\n\n"
          "Runs the daemon. Each flag has a variable, which it overrides: KITH_LISTEN,\n"
          "KITH_MAX_QUEUE and so on. Defaults are in brackets.\n\n",
          file);
    for (const Setting *setting = SETTINGS; setting < SETTINGS_END; setting++) {
        char usage[NAME_SIZE];
        if (setting->kind == SECRET)
            name_variable(setting, usage);
        else
            snprintf(usage, sizeof usage, "--%s %s", setting->name, setting->value_name);
        fprintf(file, "  %-24s %s\n", usage, setting->help);
    }
}
