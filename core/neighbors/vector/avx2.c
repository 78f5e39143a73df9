#ifdef __x86_64__
#include <immintrin.h>

#define VECTOR_LANES 8
#define KERNEL __attribute__((target("avx2,fma,popcnt")))
#include "core/neighbors/vector/types.h"

INLINE Floats larger(Floats a, Floats b) {
    return _mm256_max_ps(a, b);
}

INLINE Floats add_product(Floats sum, Floats a, Floats b) {
    return _mm256_fmadd_ps(a, b, sum);
}

INLINE Ints count_less(Ints counts, Ints a, Ints b) {
    return counts - (a < b);
}

INLINE unsigned within(Floats values, float limit) {
    return _mm256_movemask_ps(_mm256_cmp_ps(values, _mm256_set1_ps(limit), _CMP_NGT_UQ));
}

/* For each number under 256, the positions of its set bits, one a byte. */
static uint64_t POSITIONS[256];

__attribute__((constructor)) static void list_positions(void) {
    for (unsigned bits = 1; bits < 256; bits++)
        POSITIONS[bits] = POSITIONS[bits & (bits - 1)] << 8 | (unsigned)__builtin_ctz(bits);
}

INLINE size_t list_chosen(unsigned bits, const uint32_t *ids, uint32_t first, uint32_t *listed) {
    size_t count = 0;
#pragma GCC unroll 2
    for (unsigned from = 0; from < LANES; from += 8) {
        unsigned eight = bits >> from & 255;
        __m256i positions =
            _mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)&POSITIONS[eight]));
        __m256i chosen = _mm256_permutevar8x32_epi32(
            _mm256_loadu_si256((const __m256i *)(ids + from)), positions);
        _mm256_storeu_si256((__m256i *)(listed + count),
                            _mm256_add_epi32(chosen, _mm256_set1_epi32((int)first)));
        count += __builtin_popcount(eight);
    }
    return count;
}

#include "core/neighbors/vector/all.h"

const Kernels KERNELS_AVX2 = KERNEL_TABLE("AVX2");
#endif
