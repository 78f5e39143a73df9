/* Allocation with checked sizes. Everything here is released with free(). */
#pragma once

#include <stdlib.h>

#include "core/base/error.h"

/* Room for `count` items of `size` bytes, or NULL with `error` set. A count of 0 is fine. */
__attribute__((malloc)) void *allocate(size_t count, size_t size, Error *error);
__attribute__((malloc)) void *allocate_zeroed(size_t count, size_t size, Error *error);

/* Point `pointer` at room for `count` of its items, and are true if that worked. */
#define NEW(pointer, count, error) (((pointer) = allocate(count, sizeof *(pointer), error)) != NULL)
#define NEW_ZEROED(pointer, count, error)                                                          \
    (((pointer) = allocate_zeroed(count, sizeof *(pointer), error)) != NULL)

/* For a process that runs one job and ends: keeps freed memory for the next stage, on huge pages.
 * That is quicker, but a few more megabytes stay resident. Call it before any thread starts. */
void memory_tune_for_one_job(void);

/* a * b, or SIZE_MAX, which no allocation grants, if that overflows. */
static inline size_t size_product(size_t a, size_t b) {
    size_t product;
    return __builtin_mul_overflow(a, b, &product) ? (size_t)-1 : product;
}

static inline size_t size_min(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t size_max(size_t a, size_t b) {
    return a > b ? a : b;
}
