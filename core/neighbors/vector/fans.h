/* The router's one kernel. */
#pragma once

#include "core/base/bits.h"
#include "core/neighbors/vector/types.h"

/* Four sums, so that an addition need not wait for the last. */
INLINE void measure_fan(const float *fan, const float *point, size_t cols, float *squares) {
    enum { SUMS = 4 };
    for (size_t part = 0; part < PARTS; part++) {
        const StoredFloats *columns = (const StoredFloats *)fan + part;
        Floats sums[SUMS] = {0};
        size_t col = 0;
        for (; col + SUMS <= cols; col += SUMS)
#pragma GCC unroll 4
            for (size_t i = 0; i < SUMS; i++)
                sums[i] = add_square(sums[i], columns[(col + i) * PARTS] - point[col + i]);
        for (; col < cols; col++)
            sums[0] = add_square(sums[0], columns[col * PARTS] - point[col]);
        ((StoredFloats *)squares)[part] = sums[0] + (sums[1] + (sums[2] + sums[3]));
    }
}

/* The place of a square takes over its last bits, so that one minimum finds both. */
KERNEL static size_t measure_fans(const Fans *fans, const double *point, float *shifted,
                                  float *squares) {
    enum { PLACES = FANS_MAX * LANES - 1 };
    size_t cols = fans->cols;
    const double *origin = fans->origin;
#pragma omp simd
    for (size_t col = 0; col < cols; col++)
        shifted[col] = (float)(point[col] - origin[col]);
    for (size_t fan = 0; fan < fans->count; fan++)
        measure_fan(fans->values + fan * cols * LANES, shifted, cols, squares + fan * LANES);
    uint32_t least = UINT32_MAX, places = fans->count * LANES;
    for (uint32_t place = 0; place < places; place++) {
        uint32_t key = (float_bits(squares[place]) & ~(uint32_t)PLACES) | place;
        least = key < least ? key : least;
    }
    return least & PLACES;
}
