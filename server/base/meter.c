#include "server/base/meter.h"

#include <errno.h>
#include <malloc.h>
#include <omp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "core/base/memory.h"

/* A team inherits OpenMP's settings from the thread that starts it, and nothing else. So a meter's
 * place travels as the chunk size for schedule(runtime), which no loop uses. */
enum { PLACES = 2048, FIRST_PLACE_CHUNK = 1 << 30 };

/* So much of a grant may lie unused before it is offered back. */
enum { SPARE_BYTES_MAX = 4 << 20 };

static Meter *_Atomic meters[PLACES];
static atomic_bool is_any_started;
static _Thread_local bool is_granting;

static Meter *current_meter(void) {
    if (!atomic_load_explicit(&is_any_started, memory_order_relaxed) || is_granting)
        return NULL;
    omp_sched_t kind;
    int chunk;
    omp_get_schedule(&kind, &chunk);
    bool is_place = chunk >= FIRST_PLACE_CHUNK && chunk - FIRST_PLACE_CHUNK < PLACES;
    return is_place ? meters[chunk - FIRST_PLACE_CHUNK] : NULL;
}

void meter_start(Meter *meter) {
    pthread_mutex_init(&meter->lock, NULL);
    for (Meter *none = NULL; !atomic_compare_exchange_strong(&meters[meter->place], &none, meter);
         none = NULL)
        meter->place = (meter->place + 1) % PLACES;
    omp_set_schedule(omp_sched_dynamic, FIRST_PLACE_CHUNK + meter->place);
    is_any_started = true;
}

void meter_stop(Meter *meter) {
    omp_set_schedule(omp_sched_dynamic, 1);
    meters[meter->place] = NULL;
    pthread_mutex_destroy(&meter->lock);
}

static bool is_covered(const Meter *meter, ptrdiff_t held) {
    return held <= 0 || (size_t)held <= meter->granted;
}

static bool has_much_spare(const Meter *meter, ptrdiff_t held) {
    return meter->granted > (size_t)(held > 0 ? held : 0) + SPARE_BYTES_MAX;
}

static bool settle(Meter *meter) {
    pthread_mutex_lock(&meter->lock);
    is_granting = true;
    ptrdiff_t held = meter->held;
    if (!is_covered(meter, held) || has_much_spare(meter, held))
        meter->granted = meter->grant(meter->context, held > 0 ? (size_t)held : 0);
    bool ok = is_covered(meter, held);
    is_granting = false;
    pthread_mutex_unlock(&meter->lock);
    return ok;
}

/* Books bytes before they are taken. No machine has 2^48, and the sum must not overflow. */
static bool book(Meter *meter, size_t bytes) {
    if (!meter)
        return true;
    if (!meter->has_refused && (uint64_t)bytes >> 48 == 0) {
        if (bytes == 0)
            return true;
        ptrdiff_t held = atomic_fetch_add(&meter->held, (ptrdiff_t)bytes) + (ptrdiff_t)bytes;
        if (is_covered(meter, held) || settle(meter))
            return true;
        meter->held -= (ptrdiff_t)bytes;
        meter->has_refused = true;
    }
    errno = ENOMEM;
    return false;
}

/* Replaces what was booked for a block by its true size, which freeing it will give back. */
static void *correct(Meter *meter, void *block, size_t booked) {
    if (meter) {
        ptrdiff_t change = (ptrdiff_t)(block ? malloc_usable_size(block) : 0) - (ptrdiff_t)booked;
        ptrdiff_t held = atomic_fetch_add(&meter->held, change) + change;
        if (has_much_spare(meter, held) && change < 0)
            settle(meter);
    }
    return block;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
void *__real_malloc(size_t bytes);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t bytes);
void *__real_aligned_alloc(size_t alignment, size_t bytes);
int __real_posix_memalign(void **block, size_t alignment, size_t bytes);
void __real_free(void *block);

void *__wrap_malloc(size_t bytes) {
    Meter *meter = current_meter();
    return book(meter, bytes) ? correct(meter, __real_malloc(bytes), bytes) : NULL;
}

void *__wrap_calloc(size_t count, size_t size) {
    Meter *meter = current_meter();
    size_t bytes = size_product(count, size);
    return book(meter, bytes) ? correct(meter, __real_calloc(count, size), bytes) : NULL;
}

void *__wrap_realloc(void *block, size_t bytes) {
    Meter *meter = current_meter();
    size_t before = meter && block ? malloc_usable_size(block) : 0;
    size_t more = bytes > before ? bytes - before : 0;
    if (!book(meter, more))
        return NULL;
    void *moved = __real_realloc(block, bytes);
    return correct(meter, moved, moved || bytes == 0 ? before + more : more);
}

void *__wrap_reallocarray(void *block, size_t count, size_t size) {
    return __wrap_realloc(block, size_product(count, size));
}

void *__wrap_aligned_alloc(size_t alignment, size_t bytes) {
    Meter *meter = current_meter();
    return book(meter, bytes) ? correct(meter, __real_aligned_alloc(alignment, bytes), bytes)
                              : NULL;
}

int __wrap_posix_memalign(void **block, size_t alignment, size_t bytes) {
    Meter *meter = current_meter();
    if (!book(meter, bytes))
        return ENOMEM;
    int failure = __real_posix_memalign(block, alignment, bytes);
    correct(meter, failure ? NULL : *block, bytes);
    return failure;
}

char *__wrap_strndup(const char *text, size_t most) {
    size_t length = strnlen(text, most);
    char *copy = __wrap_malloc(length + 1);
    if (copy) {
        memcpy(copy, text, length);
        copy[length] = '\0';
    }
    return copy;
}

char *__wrap_strdup(const char *text) {
    return __wrap_strndup(text, strlen(text));
}

__attribute__((format(printf, 2, 0))) int __wrap_vasprintf(char **text, const char *format,
                                                           va_list values) {
    va_list again;
    va_copy(again, values);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    *text = length < 0 ? NULL : __wrap_malloc((size_t)length + 1);
    return *text ? vsnprintf(*text, (size_t)length + 1, format, values) : -1;
}

__attribute__((format(printf, 2, 3))) int __wrap_asprintf(char **text, const char *format, ...) {
    va_list values;
    va_start(values, format);
    int length = __wrap_vasprintf(text, format, values);
    va_end(values);
    return length;
}

void __wrap_free(void *block) {
    Meter *meter = block ? current_meter() : NULL;
    size_t bytes = meter ? malloc_usable_size(block) : 0;
    __real_free(block);
    correct(meter, NULL, bytes);
}
/* NOLINTEND(bugprone-reserved-identifier) */
