#include "server/base/heap.h"

#include <jansson.h>
#include <malloc.h>

/* Left alone, glibc learns to keep freed blocks of up to 32 MiB, in each of eight heaps a core. */
enum { OWN_MAPPING_BYTES = 2 << 20, KEPT_BYTES = 4 << 20 };

void heap_prepare(void) {
    mallopt(M_MMAP_THRESHOLD, OWN_MAPPING_BYTES);
    mallopt(M_TRIM_THRESHOLD, KEPT_BYTES);
    json_set_alloc_funcs(malloc, free); /* Named here, these are the metered ones. */
}
