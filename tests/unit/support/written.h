/* Catches what a writer puts into a sink. All inline, so that tests of core/ link without api/. */
#pragma once

#include <jansson.h>

#include "api/read/bytes.h"
#include "api/write/sink.h"
#include "tests/unit/support/test.h"

typedef struct {
    Sink sink;
    Buffer gathered;
} Written;

static inline Sink *written_open(Written *written) {
    sink_open_memory(&written->sink, &written->gathered);
    return &written->sink;
}

/* Followed by a zero byte. */
static inline Bytes written_bytes(Written *written) {
    Error error;
    assert_true(sink_finish(&written->sink, &error));
    return (Bytes){written->gathered.data, written->gathered.size};
}

static inline void written_free(Written *written) {
    free(written->gathered.data);
}

/* Parses and frees it. */
static inline json_t *written_json(Written *written) {
    Bytes bytes = written_bytes(written);
    json_error_t fault;
    json_t *json = json_loadb(bytes.data, bytes.size, JSON_DECODE_ANY | JSON_ALLOW_NUL, &fault);
    if (!json)
        fail_msg("%s in %.200s", fault.text, bytes.data);
    written_free(written);
    return json;
}
