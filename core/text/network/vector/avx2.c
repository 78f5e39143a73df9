#ifdef __x86_64__
#include <immintrin.h>

#define VECTOR_LANES 8
#define TILE_ROWS 6
#define KERNEL __attribute__((target("avx2,fma")))
#define LARGER(a, b) _mm256_max_ps(a, b)
#define ADD_PRODUCT(sum, a, b) _mm256_fmadd_ps(a, b, sum)
#include "core/text/network/vector/loops.h"

const NetworkKernels NETWORK_AVX2 = KERNEL_TABLE("AVX2");
#endif
