/* The drift of each named model's latest prediction, for /metrics. */
#include <pthread.h>

#include "server/http/resources/models.h"
#include "server/http/state.h"

/* Past this many, the model that was used longest ago makes way. */
enum { WATCHED_MAX = 512 };

typedef enum { SERIES_ROWS, SERIES_DRIFT, SERIES_OUTSIDE, SERIES_VERSION, SERIES_COUNT } Series;

static const struct {
    const char *name, *type, *help;
} SERIES[] = {
    {"kith_model_rows_total", "counter", "Rows that the model has labelled."},
    {"kith_model_drift", "gauge",
     "Of its latest prediction of enough rows: 0 none, 1 some, 2 strong."},
    {"kith_model_outside_ratio", "gauge",
     "The share of those rows that lay outside the fitted data."},
    {"kith_model_version", "gauge", "The version that made that prediction."},
};

typedef struct {
    ModelKey key;
    double used_ms; /* 0 if the place is free */
    double values[SERIES_COUNT];
} Watched;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Watched watched[WATCHED_MAX];

static bool is_of(const Watched *entry, const ModelKey *key) {
    return id_equal(entry->key.owner, key->owner) && strcmp(entry->key.name, key->name) == 0;
}

static Watched *find_or_add(const ModelKey *key) {
    Watched *oldest = watched;
    for (Watched *entry = watched; entry < watched + WATCHED_MAX; entry++) {
        if (is_of(entry, key))
            return entry;
        oldest = entry->used_ms < oldest->used_ms ? entry : oldest;
    }
    *oldest = (Watched){.key = *key};
    return oldest;
}

void model_metrics_note(const ModelKey *key, size_t rows, const Drift *drift) {
    pthread_mutex_lock(&lock);
    Watched *entry = find_or_add(key);
    entry->used_ms = clock_ms();
    entry->values[SERIES_ROWS] += (double)rows;
    if (drift->measured) {
        entry->key = *key;
        entry->values[SERIES_DRIFT] = drift->verdict;
        entry->values[SERIES_OUTSIDE] = drift->outside;
        entry->values[SERIES_VERSION] = (double)key->version;
    }
    pthread_mutex_unlock(&lock);
}

void model_metrics_forget(const ModelKey *key) {
    pthread_mutex_lock(&lock);
    for (Watched *entry = watched; entry < watched + WATCHED_MAX; entry++)
        if (is_of(entry, key) && entry->key.version == key->version)
            *entry = (Watched){0};
    pthread_mutex_unlock(&lock);
}

static void write_series(Sink *sink, Series series, Id owner) {
    bool is_described = false;
    for (const Watched *entry = watched; entry < watched + WATCHED_MAX; entry++) {
        if (entry->used_ms == 0 || !id_equal(entry->key.owner, owner) ||
            (series != SERIES_ROWS && entry->values[SERIES_VERSION] == 0))
            continue;
        if (!is_described)
            metric_describe(sink, SERIES[series].name, SERIES[series].type, SERIES[series].help);
        is_described = true;
        sink_format(sink, "%s{model=\"%s\"} %.15g\n", SERIES[series].name, entry->key.name,
                    entry->values[series]);
    }
}

void model_metrics_write(Exchange *exchange, Sink *sink) {
    Id owner;
    if (!access_identify(exchange->server->access,
                         request_header(exchange, MHD_HTTP_HEADER_AUTHORIZATION), &owner,
                         &(Error){0}))
        return;
    pthread_mutex_lock(&lock);
    for (Series series = 0; series < SERIES_COUNT; series++)
        write_series(sink, series, owner);
    pthread_mutex_unlock(&lock);
}
