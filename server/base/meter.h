/* Counts the memory that one piece of work takes, as it takes it.
 *
 * The linker sends Kith's own calls of malloc and its kin through meter.c (METERED in the
 * Makefile), so no caller has to do anything, and a refusal is a NULL like any other. What other
 * libraries allocate for themselves is not seen.
 *
 * After one refusal every allocation is refused, because jansson overlooks some failures and would
 * go on with a piece of its text missing. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

/* Called, by one thread at a time, when the work would hold more than it was granted or holds far
 * less. Gives the new grant. One below `wanted` refuses the allocation. It may wait. */
typedef size_t MeterGrant(void *context, size_t wanted);

typedef struct {
    MeterGrant *grant;
    void *context;
    _Atomic size_t granted;
    _Atomic ptrdiff_t held; /* freeing what others took may make it negative */
    pthread_mutex_t lock;   /* private, as is the rest */
    atomic_bool has_refused;
    int place;
} Meter;

/* From now on the calling thread counts on this meter, and so do its OpenMP teams. Set `grant`,
 * `context` and `granted` first, and leave the rest zeroed. The same thread stops it. */
void meter_start(Meter *meter);
void meter_stop(Meter *meter);
