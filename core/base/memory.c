#include "core/base/memory.h"

#include <malloc.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

enum { PAGE_BYTES = 4096, HUGE_PAGE_BYTES = 2 << 20, LARGE_BYTES = 2 * HUGE_PAGE_BYTES };

/* The first touch of small pages costs more than most passes over an array, so large arrays ask
 * for huge ones. The kernel is free to say no. */
static void prefer_huge_pages(char *block, size_t bytes) {
    if (bytes < LARGE_BYTES)
        return;
    size_t lead = (PAGE_BYTES - (uintptr_t)block % PAGE_BYTES) % PAGE_BYTES;
    madvise(block + lead, (bytes - lead) / PAGE_BYTES * PAGE_BYTES, MADV_HUGEPAGE);
}

/* The heap grows once by a reserve that it never gives back, and that costs nothing until used. */
void memory_tune_for_one_job(void) {
    enum { RESERVE_BYTES = 64 << 20 };
    mallopt(M_TOP_PAD, RESERVE_BYTES);
    mallopt(M_MMAP_THRESHOLD, 2 * LARGE_BYTES);
    char *start = sbrk(0);
    void *volatile growth = malloc(LARGE_BYTES);
    prefer_huge_pages(start, (char *)sbrk(0) - start);
    free(growth);
}

static void *allocate_block(size_t count, size_t size, bool zeroed, Error *error) {
    size_t bytes = size_max(size_product(count, size), 1);
    void *block = NULL;
    if (bytes <= PTRDIFF_MAX)
        block = zeroed ? calloc(bytes, 1) : malloc(bytes);
    if (block)
        prefer_huge_pages(block, bytes);
    else
        (void)FAIL_MEMORY(error);
    return block;
}

void *allocate(size_t count, size_t size, Error *error) {
    return allocate_block(count, size, false, error);
}

void *allocate_zeroed(size_t count, size_t size, Error *error) {
    return allocate_block(count, size, true, error);
}
