/* Where writers put their bytes. Output passes through a small buffer, so that an answer of any
 * size needs little memory. A failure sticks: write freely, and check once with sink_finish. */
#pragma once

#include <stdint.h>
#include <stdio.h>

#include "api/read/bytes.h"
#include "core/base/error.h"

enum { SINK_BUFFER_BYTES = 32 << 10 };

/* Takes all of the bytes, or sets the error and is false. */
typedef bool SinkDrain(void *context, const void *bytes, size_t length, Error *error);

typedef struct {
    SinkDrain *drain;
    void *context;
    bool failed; /* long loops stop early on this */
    Error error;
    size_t used;
    char buffer[SINK_BUFFER_BYTES];
} Sink;

void sink_open(Sink *sink, SinkDrain *drain, void *context);
void sink_open_file(Sink *sink, FILE *file);

/* A zero byte follows what the buffer gets. The caller frees it, also after a fault. */
void sink_open_memory(Sink *sink, Buffer *buffer);

/* Drains what is left. False, with the first failure in `error`, if any byte was lost. */
bool sink_finish(Sink *sink, Error *error);

/* For a sink in memory: finishes it and hands over the text, or is NULL with the error set. */
char *sink_finish_text(Sink *sink, Error *error);

void sink_bytes(Sink *sink, const void *bytes, size_t length);
void sink_text(Sink *sink, const char *text);
void sink_char(Sink *sink, char character);
void sink_integer(Sink *sink, int64_t number);

/* What goes before the item at `index` of a list. */
static inline void sink_comma(Sink *sink, size_t index) {
    if (index > 0)
        sink_char(sink, ',');
}

/* A number from 0 to 1 with at most four decimals: 0, 0.25, 0.9987, 1. */
void sink_fraction(Sink *sink, double fraction);

enum { DIGITS_EXACT = 0 };

/* A finite number, valid in JSON and CSV, to `digits` significant digits or to as many as it takes
 * to read back the same. */
void sink_real(Sink *sink, double number, int digits);

__attribute__((format(printf, 2, 3))) void sink_format(Sink *sink, const char *format, ...);
