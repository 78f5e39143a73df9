/* The matrix products of the search by cells, and what goes before and after them. */
#pragma once

#include "core/base/bits.h"
#include "core/base/memory.h"
#include "core/neighbors/vector/types.h"

/* The order of the sum is the same for every instruction set. */
KERNEL static float shift(const double *point, const double *origin, double scale, size_t cols,
                          float *shifted) {
#pragma omp simd
    for (size_t col = 0; col < cols; col++)
        shifted[col] = (float)((point[col] - origin[col]) * scale);
    Floats sums[PARTS] = {0};
    size_t col = 0;
    for (; col + LANES <= cols; col += LANES)
#pragma GCC unroll 4
        for (size_t part = 0; part < PARTS; part++) {
            Floats values = ((const StoredFloats *)(shifted + col))[part];
            sums[part] += values * values;
        }
    float sum = 0;
    for (size_t lane = 0; lane < LANES; lane++)
        sum += sums[lane / VECTOR_LANES][lane % VECTOR_LANES];
    for (; col < cols; col++)
        sum += shifted[col] * shifted[col];
    return sum;
}

/* Strips are laid out once for all queries. BLAS would pack them again at every meeting, which
 * with a few dozen rows takes as long as the product. */
KERNEL static void multiply(const float *rows, size_t count, const float *strip, size_t cols,
                            float *products, size_t stride) {
    enum { ROWS = VECTOR_LANES == 16 ? 8 : 4 }; /* their sums fill half the registers */
    for (size_t first = 0; first < count; first += ROWS)
        for (size_t from = 0; from < STRIP; from += 2 * (size_t)VECTOR_LANES) {
            const float *row[ROWS];
            Floats sums[ROWS][2];
#pragma GCC unroll 8
            for (size_t i = 0; i < ROWS; i++) {
                row[i] = rows + size_min(first + i, count - 1) * cols;
                sums[i][0] = sums[i][1] = (Floats){0};
            }
            for (size_t col = 0; col < cols; col++) {
                const StoredFloats *points = (const StoredFloats *)(strip + col * STRIP + from);
                __builtin_prefetch((const float *)points + 16 * (size_t)STRIP);
                __builtin_prefetch((const float *)points + 16 * (size_t)STRIP + LANES);
#pragma GCC unroll 8
                for (size_t i = 0; i < ROWS; i++) {
                    Floats value = row[i][col] - (Floats){0};
                    sums[i][0] = add_product(sums[i][0], value, points[0]);
                    sums[i][1] = add_product(sums[i][1], value, points[1]);
                }
            }
#pragma GCC unroll 8
            for (size_t i = 0; i < ROWS; i++) {
                StoredFloats *out =
                    (StoredFloats *)(products + size_min(first + i, count - 1) * stride + from);
                out[0] = -2 * sums[i][0];
                out[1] = -2 * sums[i][1];
            }
        }
}

/* The bits of the LANES sums from `at` on that are NaN or at most the limit. */
INLINE unsigned sums_within(const float *a, const float *b, size_t at, float limit) {
    unsigned bits = 0;
#pragma GCC unroll 4
    for (unsigned part = 0; part < PARTS; part++) {
        Floats sums = ((const StoredFloats *)(a + at))[part];
        if (b)
            sums += ((const StoredFloats *)(b + at))[part];
        bits |= within(sums, limit) << part * VECTOR_LANES;
    }
    return bits;
}

INLINE size_t sift_sums(const float *a, const float *b, size_t count, float limit,
                        uint32_t *listed) {
    size_t found = 0, i = 0;
    for (; i + LANES <= count; i += LANES)
        found += list_bits(sums_within(a, b, i, limit), i, listed + found);
    if (i < count)
        found += list_bits(sums_within(a, b, i, limit) & first_bits(count - i), i, listed + found);
    return found;
}

KERNEL static size_t sift(const float *a, const float *b, size_t count, float limit,
                          uint32_t *listed) {
    return b ? sift_sums(a, b, count, limit, listed) : sift_sums(a, NULL, count, limit, listed);
}

INLINE uint32_t weigh_up_to(const float *values, const uint32_t *weights, size_t count,
                            float limit) {
    uint32_t weight = 0;
    if (weights)
#pragma omp simd reduction(+ : weight)
        for (size_t i = 0; i < count; i++)
            weight += weights[i] & -(uint32_t)(values[i] <= limit);
    else
#pragma omp simd reduction(+ : weight)
        for (size_t i = 0; i < count; i++)
            weight += values[i] <= limit;
    return weight;
}

enum { QUANTILE_STEP = 1 << 13 }; /* in the bits of a float: a thousandth */

/* Finds the bound's bits from the highest down. */
KERNEL static float quantile(const float *values, const uint32_t *weights, size_t count,
                             size_t wanted) {
    uint32_t too_low = 0;
    for (uint32_t bit = 1U << 30; bit >= QUANTILE_STEP; bit /= 2)
        if ((too_low | bit) < float_bits(INFINITY) &&
            weigh_up_to(values, weights, count, bits_float(too_low | bit)) < wanted)
            too_low |= bit;
    return bits_float(too_low + QUANTILE_STEP);
}

/* The bits of the LANES values from `at` on that are above the limit. */
INLINE unsigned beyond(const float *values, size_t at, float limit) {
    return ~sums_within(values, NULL, at, limit) & first_bits(LANES);
}

/* Steps down from the limit in ever longer steps, and then bisects. */
KERNEL static float tighten(const float *values, size_t count, size_t least, size_t most,
                            float limit) {
    enum { FIRST_STEP = 1 << 21 };
    uint32_t low = 0, high = float_bits(limit), step = limit < FLT_MAX ? FIRST_STEP : high;
    while (high - low > QUANTILE_STEP) {
        uint32_t middle = high - (uint32_t)size_min(step, (high - low) / 2), above = 0;
        float trial = bits_float(middle);
        size_t at = 0;
        for (; at + LANES <= count; at += LANES)
            above += __builtin_popcount(beyond(values, at, trial));
        above += __builtin_popcount(beyond(values, at, trial) & first_bits(count - at));
        if (count - above >= least && count - above <= most)
            return trial;
        low = count - above < least ? middle : low;
        high = count - above < least ? high : middle;
        step = (uint32_t)size_min(2 * (size_t)step, high);
    }
    return bits_float(high);
}
