#include "core/text/network/kernels.h"

#ifdef __x86_64__
#include <cpuid.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Linux lets a process use the tile registers only once it has asked. */
static bool has_tiles(void) {
    enum { AMX_BF16 = 1 << 22, AMX_TILE = 1 << 24, REQUEST_PERMISSION = 0x1023, TILE_DATA = 18 };
    unsigned unused, features = 0;
    __get_cpuid_count(7, 0, &unused, &unused, &unused, &features);
    return (features & AMX_BF16) && (features & AMX_TILE) && __builtin_cpu_supports("avx512bf16") &&
           syscall(SYS_arch_prctl, REQUEST_PERMISSION, TILE_DATA) == 0;
}
#endif

size_t network_kernels_available(const NetworkKernels *sets[NETWORK_KERNELS_MAX]) {
    size_t count = 0;
#ifdef __x86_64__
    if (has_tiles())
        sets[count++] = &NETWORK_AMX;
    if (__builtin_cpu_supports("avx512f"))
        sets[count++] = &NETWORK_AVX512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        sets[count++] = &NETWORK_AVX2;
#endif
    sets[count++] = &NETWORK_PORTABLE;
    return count;
}
