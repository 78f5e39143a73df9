/* A quick exponential for edge weights. */
#pragma once

#include <math.h>

#include "core/base/bits.h"

/* exp(-69) is about 1e-30: too small to matter, and far from underflow. */
static const float LARGEST_EXPONENT = 69;

/* exp(-x) to single precision for x of at least 0, without a branch or a call so that loops over it
 * vectorise. A larger exponent than the largest, an infinite one and NaN count as the largest. */
static inline float decay(float x) {
    const float round = 0x1.8p23F; /* a sum with this keeps only a whole number, in its low bits */
    x = bits_float(float_bits(x) < float_bits(LARGEST_EXPONENT) ? float_bits(x)
                                                                : float_bits(LARGEST_EXPONENT));
    float shifted = round - x * (float)M_LOG2E, power = shifted - round;
    float r = (-x - power * 0.693359375F) + power * 2.12194440e-4F; /* ln 2, in two parts */
    float series = 1 / 24.0F + r * (1 / 120.0F + r * (1 / 720.0F));
    series = 1 + r * (1 + r * (1 / 2.0F + r * (1 / 6.0F + r * series)));
    return bits_float(float_bits(series) + (float_bits(shifted) << 23));
}
