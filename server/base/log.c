#include "server/base/log.h"

#include <pthread.h>
#include <time.h>
#include <unistd.h>

#include "api/write/text.h"
#include "core/base/memory.h"

enum { PENDING_BYTES_MAX = 1 << 20, NUMBER_DIGITS = 12 };

/* After each write, so that a busy daemon wakes the thread for many lines at a time. */
enum { GATHERING_US = 10000 };

struct Log {
    LogLevel least;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    Sink sink;
    Buffer pending, writing;
    bool closing;
    _Atomic size_t dropped;
};

static bool add_pending(void *context, const void *bytes, size_t length, Error *error) {
    (void)error;
    buffer_add(context, (Bytes){bytes, length});
    return true;
}

/* The thread may be cancelled only here, where it holds no lock. */
static void write_out(Bytes bytes) {
    pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, NULL);
    for (ssize_t written;
         bytes.size && (written = write(STDERR_FILENO, bytes.data, bytes.size)) > 0;)
        bytes = bytes_after(bytes, (size_t)written);
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
}

static void *write_lines(void *opaque) {
    Log *log = opaque;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
    for (bool closing = false; !closing;) {
        pthread_mutex_lock(&log->lock);
        while (log->pending.size == 0 && !log->closing)
            pthread_cond_wait(&log->changed, &log->lock);
        Buffer emptied = {.data = log->writing.data, .capacity = log->writing.capacity};
        log->writing = log->pending;
        log->pending = emptied;
        closing = log->closing;
        pthread_mutex_unlock(&log->lock);
        write_out(buffer_bytes(&log->writing));
        usleep(closing ? 0 : GATHERING_US);
    }
    return NULL;
}

Log *log_open(LogLevel least, Error *error) {
    Log *log;
    if (!NEW_ZEROED(log, 1, error))
        return NULL;
    log->least = least;
    pthread_mutex_init(&log->lock, NULL);
    pthread_cond_init(&log->changed, NULL);
    sink_open(&log->sink, add_pending, &log->pending);
    if (pthread_create(&log->thread, NULL, write_lines, log) == 0)
        return log;
    free(log);
    (void)FAIL_MEMORY(error);
    return NULL;
}

void log_close(Log *log) {
    if (!log)
        return;
    pthread_mutex_lock(&log->lock);
    log->closing = true;
    pthread_cond_signal(&log->changed);
    pthread_mutex_unlock(&log->lock);

    struct timespec patience;
    clock_gettime(CLOCK_REALTIME, &patience);
    patience.tv_sec += 1;
    if (pthread_timedjoin_np(log->thread, NULL, &patience) != 0) {
        pthread_cancel(log->thread);
        pthread_join(log->thread, NULL);
    }
    buffer_free(&log->pending);
    buffer_free(&log->writing);
    free(log);
}

static void write_line(Sink *sink, LogLevel level, const char *event, const LogField *fields) {
    static const char *const LEVELS[] = {"info", "warning", "error"};
    struct timespec now;
    struct tm parts;
    char time[32];
    clock_gettime(CLOCK_REALTIME, &now);
    strftime(time, sizeof time, "%FT%T", gmtime_r(&now.tv_sec, &parts));
    sink_format(sink, "{\"time\":\"%s.%03ldZ\",\"level\":\"%s\",\"event\":\"%s\"", time,
                now.tv_nsec / 1000000, LEVELS[level], event);
    for (const LogField *field = fields; field->name; field++) {
        if (!field->is_number && (!field->text || !field->text[0]))
            continue;
        sink_format(sink, ",\"%s\":", field->name);
        if (field->is_number)
            sink_json_real(sink, field->number, NUMBER_DIGITS);
        else
            sink_json_text(sink, field->text);
    }
    sink_text(sink, "}\n");
    sink_finish(sink, &(Error){0});
}

void log_event(Log *log, LogLevel level, const char *event, const LogField *fields) {
    if (level < log->least)
        return;
    pthread_mutex_lock(&log->lock);
    if (log->pending.size < PENDING_BYTES_MAX)
        write_line(&log->sink, level, event, fields);
    else
        log->dropped++;
    pthread_mutex_unlock(&log->lock);
    pthread_cond_signal(&log->changed);
}

size_t log_dropped(const Log *log) {
    return log->dropped;
}
