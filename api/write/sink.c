#include "api/write/sink.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "api/read/text/number.h"

static bool drain_to_file(void *file, const void *bytes, size_t length, Error *error) {
    if (fwrite(bytes, 1, length, file) == length && fflush(file) == 0)
        return true;
    return FAIL(error, ERROR_UNAVAILABLE, "write_failed", "The output could not be written: %s.",
                strerror(errno));
}

static bool drain_to_memory(void *buffer, const void *bytes, size_t length, Error *error) {
    char *room = buffer_reserve(buffer, length + 1);
    if (!room)
        return FAIL_MEMORY(error);
    room[length] = '\0';
    buffer_add(buffer, (Bytes){bytes, length});
    return true;
}

void sink_open(Sink *sink, SinkDrain *drain, void *context) {
    sink->drain = drain;
    sink->context = context;
    sink->failed = false;
    sink->used = 0;
}

void sink_open_file(Sink *sink, FILE *file) {
    sink_open(sink, drain_to_file, file);
}

void sink_open_memory(Sink *sink, Buffer *buffer) {
    *buffer = (Buffer){0};
    sink_open(sink, drain_to_memory, buffer);
}

static void pass_on(Sink *sink, const void *bytes, size_t length) {
    sink->failed = sink->failed || !sink->drain(sink->context, bytes, length, &sink->error);
}

static void empty_buffer(Sink *sink) {
    pass_on(sink, sink->buffer, sink->used);
    sink->used = 0;
}

bool sink_finish(Sink *sink, Error *error) {
    empty_buffer(sink);
    if (sink->failed)
        *error = sink->error;
    return !sink->failed;
}

char *sink_finish_text(Sink *sink, Error *error) {
    Buffer *text = sink->context;
    if (sink_finish(sink, error))
        return text->data;
    buffer_free(text);
    return NULL;
}

void sink_bytes(Sink *sink, const void *bytes, size_t length) {
    if (length > SINK_BUFFER_BYTES - sink->used)
        empty_buffer(sink);
    if (length > SINK_BUFFER_BYTES) {
        pass_on(sink, bytes, length);
    } else if (length > 0) {
        memcpy(sink->buffer + sink->used, bytes, length);
        sink->used += length;
    }
}

void sink_text(Sink *sink, const char *text) {
    sink_bytes(sink, text, strlen(text));
}

void sink_char(Sink *sink, char character) {
    if (sink->used == SINK_BUFFER_BYTES)
        empty_buffer(sink);
    sink->buffer[sink->used++] = character;
}

void sink_integer(Sink *sink, int64_t number) {
    char digits[20];
    size_t count = 0;
    uint64_t rest = number < 0 ? -(uint64_t)number : (uint64_t)number;
    do {
        digits[count++] = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (number < 0)
        sink_char(sink, '-');
    while (count > 0)
        sink_char(sink, digits[--count]);
}

/* A number from 0 to 1, rounded and without trailing zeros. */
static void write_decimals(Sink *sink, double fraction, int decimals) {
    char digits[DBL_DIG];
    double whole = 1;
    for (int i = 0; i < decimals; i++)
        whole *= 10;
    int64_t parts = llrint(fraction * whole);
    for (int i = decimals; i-- > 0; parts /= 10)
        digits[i] = (char)('0' + parts % 10);
    while (decimals > 0 && digits[decimals - 1] == '0')
        decimals--;
    sink_char(sink, (char)('0' + parts));
    if (decimals > 0)
        sink_char(sink, '.');
    sink_bytes(sink, digits, (size_t)decimals);
}

void sink_fraction(Sink *sink, double fraction) {
    write_decimals(sink, fmin(fmax(fraction, 0), 1), 4);
}

void sink_real(Sink *sink, double number, int digits) {
    enum { LEADING_ZEROS_MAX = 3 };
    double size = fabs(number);
    /* Rounding could carry the largest numbers past what a reader can hold. */
    if (digits == DIGITS_EXACT || size >= DBL_MAX / 2) {
        sink_text(sink, number_spell(number, false).text);
    } else if (digits + LEADING_ZEROS_MAX < DBL_DIG && size <= 1 && (size >= 1e-4 || size == 0)) {
        /* Weights and spectral coordinates come by the million, and printf is slow for them. */
        if (number < 0)
            sink_char(sink, '-');
        write_decimals(sink, size, digits + (size < 0.1) + (size < 0.01) + (size < 0.001));
    } else {
        sink_format(sink, "%.*g", digits, number);
    }
}

void sink_format(Sink *sink, const char *format, ...) {
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    size_t room = SINK_BUFFER_BYTES - sink->used;
    int length = vsnprintf(sink->buffer + sink->used, room, format, arguments);
    char *text = NULL;
    if (length >= 0 && (size_t)length < room)
        sink->used += (size_t)length;
    else if (vasprintf(&text, format, again) >= 0) {
        sink_text(sink, text);
        free(text);
    } else
        sink->failed = !FAIL_MEMORY(&sink->error);
    va_end(again);
    va_end(arguments);
}
