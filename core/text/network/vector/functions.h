/* Functions of vectors of the native size. An instruction set's file defines VECTOR_LANES, KERNEL
 * (the attributes of every function), LARGER(a, b) and ADD_PRODUCT(sum, a, b) first. */
#pragma once

#include <stdint.h>

#include "core/text/network/kernels.h"

typedef float Vector __attribute__((vector_size(4 * VECTOR_LANES)));
typedef uint32_t VectorBits __attribute__((vector_size(4 * VECTOR_LANES)));
typedef Vector StoredVector __attribute__((aligned(4), may_alias));

#define INLINE KERNEL __attribute__((always_inline)) static inline
#define AT(values, index) (*(StoredVector *)((values) + (index)))

INLINE Vector all(float value) {
    return value - (Vector){0};
}

INLINE float sum_of(Vector vector) {
    float sum = 0;
#pragma GCC unroll 4
    for (size_t lane = 0; lane < VECTOR_LANES; lane += 4)
        sum += (vector[lane] + vector[lane + 1]) + (vector[lane + 2] + vector[lane + 3]);
    return sum;
}

INLINE float largest_of(Vector vector) {
    float largest = vector[0];
#pragma GCC unroll 16
    for (size_t lane = 1; lane < VECTOR_LANES; lane++)
        largest = vector[lane] > largest ? vector[lane] : largest;
    return largest;
}

INLINE Vector polynomial(Vector x, const float *terms, size_t count) {
    Vector sum = all(terms[0]);
#pragma GCC unroll 8
    for (size_t i = 1; i < count; i++)
        sum = ADD_PRODUCT(all(terms[i]), sum, x);
    return sum;
}

/* 2 to a power of at most 0, within 3e-6 of its size. It stays above 2^-60, so that no product
 * with it is subnormal, which would be slow. */
INLINE Vector power_of_two(Vector power) {
    static const float TERMS[] = {1.3333558e-3F, 9.6181291e-3F, 5.5504109e-2F,
                                  0.24022651F,   0.69314718F,   1};
    const float rounder = 0x1.8p23F; /* adding it leaves the nearest integer in the low bits */
    power = LARGER(all(-60), power);
    Vector whole = power + rounder;
    Vector rest = polynomial(power - (whole - rounder), TERMS, 6);
    return rest * (Vector)(((VectorBits)whole << 23) + (127U << 23));
}

/* x Φ(x), within 1e-5, as max(x, 0) - |x| Φ(-|x|). The logarithm of that tail is a polynomial. */
INLINE Vector gelu_of(Vector x) {
    static const float LOG_TAIL[] = {-0.00047330685F, 0.0070845243F, -0.051827256F,
                                     -0.45999263F,    -1.1507877F,   -1.0000376F};
    Vector size = -LARGER(all(-6), (Vector)((VectorBits)x | 1U << 31));
    return ADD_PRODUCT(LARGER(all(0), x), -size, power_of_two(polynomial(size, LOG_TAIL, 6)));
}
