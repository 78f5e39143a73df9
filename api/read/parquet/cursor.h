/* Takes bytes off the front of others. Past their end it gives zeros, and `failed` stays set. */
#pragma once

#include "api/read/frame/values.h"

typedef struct {
    Bytes rest;
    bool failed;
} Cursor;

static inline Bytes cursor_take(Cursor *cursor, size_t size) {
    cursor->failed |= size > cursor->rest.size;
    Bytes taken = bytes_first(cursor->rest, cursor->failed ? 0 : size);
    cursor->rest = bytes_after(cursor->rest, taken.size);
    return taken;
}

static inline uint64_t cursor_integer(Cursor *cursor, size_t size) {
    Bytes bytes = cursor_take(cursor, size);
    return cursor->failed ? 0 : load_unsigned(bytes.data, size);
}

/* Seven bits a byte, the lowest first. */
static inline uint64_t cursor_varint(Cursor *cursor) {
    uint64_t value = 0, byte = 0x80;
    for (int shift = 0; shift < 64 && byte >= 0x80; shift += 7) {
        byte = cursor_integer(cursor, 1);
        value |= (byte & 0x7F) << shift;
    }
    return value;
}

/* A varint with its sign in the lowest bit. */
static inline int64_t cursor_zigzag(Cursor *cursor) {
    uint64_t bits = cursor_varint(cursor);
    return (int64_t)(bits >> 1 ^ -(bits & 1));
}
