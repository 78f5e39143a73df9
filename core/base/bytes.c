#include "core/base/bytes.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

#include "core/base/memory.h"

enum { FIRST_CAPACITY = 64 };

char *buffer_reserve(Buffer *buffer, size_t more) {
    if (buffer->failed)
        return NULL;
    if (!buffer->data || more > buffer->capacity - buffer->size) {
        size_t capacity = size_max(buffer->size + more, 2 * buffer->capacity + FIRST_CAPACITY);
        char *data = more < PTRDIFF_MAX / 2 ? realloc(buffer->data, capacity) : NULL;
        buffer->failed = !data;
        if (!data)
            return NULL;
        buffer->data = data;
        buffer->capacity = capacity;
    }
    return buffer->data + buffer->size;
}

void buffer_add(Buffer *buffer, Bytes bytes) {
    char *room = buffer_reserve(buffer, bytes.size);
    if (room && bytes.size) {
        memcpy(room, bytes.data, bytes.size);
        buffer->size += bytes.size;
    }
}

void buffer_add_byte(Buffer *buffer, char byte) {
    buffer_repeat(buffer, byte, 1);
}

void buffer_repeat(Buffer *buffer, char byte, size_t count) {
    char *room = buffer_reserve(buffer, count);
    if (room) {
        memset(room, byte, count);
        buffer->size += count;
    }
}

void buffer_format(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *room = buffer_reserve(buffer, size + 1);
    if (!room)
        return;
    va_start(arguments, format);
    buffer->size += (size_t)vsnprintf(room, size + 1, format, arguments);
    va_end(arguments);
}

bool buffer_check(const Buffer *buffer, Error *error) {
    return !buffer->failed || FAIL_MEMORY(error);
}

void buffer_free(Buffer *buffer) {
    free(buffer->data);
    *buffer = (Buffer){0};
}
