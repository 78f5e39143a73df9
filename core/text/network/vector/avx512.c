#ifdef __x86_64__
#include <immintrin.h>

#define VECTOR_LANES 16
#define TILE_ROWS 12
#define KERNEL __attribute__((target("avx512f")))
#define LARGER(a, b) _mm512_max_ps(a, b)
#define ADD_PRODUCT(sum, a, b) _mm512_fmadd_ps(a, b, sum)
#include "core/text/network/vector/loops.h"
#include "core/text/network/vector/tiles.h"

const NetworkKernels NETWORK_AVX512 = KERNEL_TABLE("AVX-512");
const NetworkKernels NETWORK_AMX = {"AMX",        sizeof(uint16_t),  pack_tiles,
                                    linear_tiles, add_and_normalize, attend};
#endif
