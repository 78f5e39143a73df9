#ifdef __x86_64__
#include <immintrin.h>

#define VECTOR_LANES 16
#define KERNEL __attribute__((target("avx512f,popcnt")))
#include "core/neighbors/vector/types.h"

INLINE Floats larger(Floats a, Floats b) {
    return _mm512_max_ps(a, b);
}

INLINE Floats add_product(Floats sum, Floats a, Floats b) {
    return _mm512_fmadd_ps(a, b, sum);
}

INLINE Ints count_less(Ints counts, Ints a, Ints b) {
    __mmask16 less = _mm512_cmplt_epi32_mask((__m512i)a, (__m512i)b);
    return (Ints)_mm512_mask_add_epi32((__m512i)counts, less, (__m512i)counts,
                                       _mm512_set1_epi32(1));
}

INLINE unsigned within(Floats values, float limit) {
    return _mm512_cmp_ps_mask(values, _mm512_set1_ps(limit), _CMP_NGT_UQ);
}

INLINE size_t list_chosen(unsigned bits, const uint32_t *ids, uint32_t first, uint32_t *listed) {
    Ints all = *(const StoredInts *)ids + (int32_t)first;
    *(StoredInts *)listed = (Ints)_mm512_maskz_compress_epi32(bits, (__m512i)all);
    return __builtin_popcount(bits);
}

#include "core/neighbors/vector/all.h"

const Kernels KERNELS_AVX512 = KERNEL_TABLE("AVX-512");
#endif
