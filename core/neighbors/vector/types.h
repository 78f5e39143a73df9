/* Vectors of the native size. An instruction set's file defines VECTOR_LANES and KERNEL (the
 * attributes of every function), includes this, defines the operations that C has no operator for,
 * and then includes the kernels. */
#pragma once

#include "core/neighbors/kernels.h"

typedef float Floats __attribute__((vector_size(4 * VECTOR_LANES)));
typedef int32_t Ints __attribute__((vector_size(4 * VECTOR_LANES)));

/* These may lie at any address and over arrays of their elements. GCC 14 for arm64 crashes on a
 * parameter of such a type. */
typedef Floats StoredFloats __attribute__((aligned(4), may_alias));
typedef Ints StoredInts __attribute__((aligned(4), may_alias));

/* How many native vectors make up LANES. */
enum { PARTS = LANES / VECTOR_LANES };

#define INLINE KERNEL __attribute__((always_inline)) static inline

INLINE Floats larger(Floats a, Floats b);

/* sum + a * b, fused or not. */
INLINE Floats add_product(Floats sum, Floats a, Floats b);

INLINE Floats add_square(Floats sum, Floats a) {
    return add_product(sum, a, a);
}

/* Adds 1 to the lanes of `counts` where a < b. */
INLINE Ints count_less(Ints counts, Ints a, Ints b);

/* One bit for each lane that is NaN or at most `limit`. */
INLINE unsigned within(Floats values, float limit);

/* Writes first + ids[i] for each set bit i of LANES, and returns their number. */
INLINE size_t list_chosen(unsigned bits, const uint32_t *ids, uint32_t first, uint32_t *listed);

INLINE size_t list_bits(unsigned bits, uint32_t first, uint32_t *listed) {
    static const uint32_t EACH[LANES] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return list_chosen(bits, EACH, first, listed);
}
