/* The router's one kernel. It fuses no product, since a last bit may decide a point's way. */
#pragma once

#include "core/base/bits.h"
#include "core/neighbors/vector/types.h"

/* Two sums, so that an addition need not wait for the last. */
INLINE void measure_fan(const float *fan, const float *point, size_t cols, float *squares) {
    Floats even[PARTS] = {0}, odd[PARTS] = {0};
    const Floats *columns = (const Floats *)fan;
    size_t col = 0;
    for (; col + 1 < cols; col += 2, columns += 2 * (size_t)PARTS)
#pragma GCC unroll 4
        for (size_t part = 0; part < PARTS; part++) {
            Floats first = columns[part] - point[col];
            Floats second = columns[PARTS + part] - point[col + 1];
            even[part] += first * first;
            odd[part] += second * second;
        }
#pragma GCC unroll 4
    for (size_t part = 0; part < PARTS; part++) {
        Floats last = {0};
        if (col < cols)
            last = columns[part] - point[col];
        ((Floats *)squares)[part] = even[part] + last * last + odd[part];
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
