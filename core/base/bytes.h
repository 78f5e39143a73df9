/* Borrowed bytes, and a buffer that grows. */
#pragma once

#include <string.h>

#include "core/base/error.h"

/* Need not end in a zero byte, and nothing past `size` is ever read. */
typedef struct {
    const char *data;
    size_t size;
} Bytes;

static inline Bytes bytes_of(const char *text) {
    return (Bytes){text, strlen(text)};
}

static inline Bytes bytes_between(const char *from, const char *to) {
    return (Bytes){from, (size_t)(to - from)};
}

static inline const char *bytes_end(Bytes bytes) {
    return bytes.data + bytes.size;
}

static inline Bytes bytes_after(Bytes bytes, size_t count) {
    return (Bytes){bytes.data + count, bytes.size - count};
}

static inline bool bytes_equal(Bytes a, Bytes b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

static inline bool bytes_are(Bytes bytes, const char *text) {
    return bytes_equal(bytes, bytes_of(text));
}

static inline bool bytes_start(Bytes bytes, const char *prefix) {
    size_t size = strlen(prefix);
    return bytes.size >= size && memcmp(bytes.data, prefix, size) == 0;
}

static inline bool bytes_finish(Bytes bytes, const char *suffix) {
    size_t size = strlen(suffix);
    return bytes.size >= size && memcmp(bytes_end(bytes) - size, suffix, size) == 0;
}

static inline bool bytes_hold(Bytes bytes, char byte) {
    return bytes.size > 0 && memchr(bytes.data, byte, bytes.size);
}

static inline Bytes bytes_first(Bytes bytes, size_t most) {
    return (Bytes){bytes.data, bytes.size < most ? bytes.size : most};
}

/* Where `text` first occurs, or NULL. */
static inline const char *bytes_find(Bytes bytes, const char *text) {
    return bytes.size ? memmem(bytes.data, bytes.size, text, strlen(text)) : NULL;
}

/* Starts zeroed. Once memory runs out it ignores what is added and `failed` stays set, so a run of
 * additions needs one buffer_check at its end. */
typedef struct {
    char *data;
    size_t size, capacity;
    bool failed;
} Buffer;

/* Makes room for `more` bytes after those held, and is where they go, or NULL. */
char *buffer_reserve(Buffer *buffer, size_t more);
void buffer_add(Buffer *buffer, Bytes bytes);
void buffer_add_byte(Buffer *buffer, char byte);
void buffer_repeat(Buffer *buffer, char byte, size_t count);
__attribute__((format(printf, 2, 3))) void buffer_format(Buffer *buffer, const char *format, ...);
bool buffer_check(const Buffer *buffer, Error *error);
void buffer_free(Buffer *buffer);

static inline Bytes buffer_bytes(const Buffer *buffer) {
    return (Bytes){buffer->data ? buffer->data : "", buffer->size};
}

/* A buffer also serves as a growing array of one type. */
#define BUFFER_PUSH(buffer, item) buffer_add(buffer, (Bytes){(const char *)&(item), sizeof(item)})
#define BUFFER_ITEMS(buffer, Type) ((Type *)(void *)(buffer)->data)
#define BUFFER_COUNT(buffer, Type) ((buffer)->size / sizeof(Type))
