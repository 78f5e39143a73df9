/* Floats as bit patterns. Those of non-negative floats sort as the floats do. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline uint32_t float_bits(float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline float bits_float(uint32_t bits) {
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* A mask of the lowest `count` bits, which are fewer than 32. */
static inline uint32_t first_bits(size_t count) {
    return (1U << count) - 1;
}

/* The value or 0, without the branch that the compiler would make of a choice. */
static inline float float_if(bool wanted, float value) {
    return bits_float(float_bits(value) & -(uint32_t)wanted);
}
