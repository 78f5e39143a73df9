/* The inner loops of the network, once an instruction set. A row's result never depends on the
 * rows beside it, which BLAS does not promise.
 *
 * A row of `count` values is followed by zeros up to padded(count), and the kernels keep it so. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { PADDING = 32, NETWORK_KERNELS_MAX = 4 };

static inline size_t padded(size_t count) {
    return (count + PADDING - 1) / PADDING * PADDING;
}

/* The extra cache line keeps rows from falling on the same few cache sets. */
static inline size_t stride_of(size_t count) {
    return padded(count) + 16;
}

typedef struct {
    float *values;
    size_t stride;
} FloatRows;

static inline float *rows_at(FloatRows rows, size_t row) {
    return rows.values + row * rows.stride;
}

static inline FloatRows rows_from(FloatRows rows, size_t row, size_t col) {
    return (FloatRows){rows_at(rows, row) + col, rows.stride};
}

/* A dense layer. Both sizes are padded. */
typedef struct {
    size_t inputs, outputs;
    void *weights; /* in the order in which the kernels read them */
    float *bias;
} Linear;

/* A layer normalisation, padded with zeros. */
typedef struct {
    float *gain, *shift;
} Norm;

typedef struct {
    const char *name;
    size_t weight_bytes;

    /* Stores the `count` weights of one output in a layer that starts as zeros. */
    void (*pack)(Linear *layer, size_t output, const float *weights, size_t count);

    /* Both `in` and `out` have room for padded(count) rows, and `scratch` for as many of `in`. */
    void (*linear)(const Linear *layer, FloatRows in, size_t count, bool gelu, FloatRows out,
                   float *scratch);

    /* Each row of `rows` becomes the normalised sum of itself and that of `added`. */
    void (*add_and_normalize)(FloatRows rows, FloatRows added, size_t count, size_t width,
                              Norm norm, float epsilon);

    /* One head of `width` values over the `count` tokens of a text. `bias`, unless NULL, is added
     * to the scores: bias[k - q] for query q and key k. `scratch` has attention_scratch() items.
     * PADDING rows and columns past those of the head may be read. */
    void (*attend)(FloatRows queries, FloatRows keys, FloatRows values, size_t count, size_t width,
                   const float *bias, FloatRows out, float *scratch);
} NetworkKernels;

static inline size_t attention_scratch(size_t count, size_t width) {
    return (2 * padded(width) + PADDING) * stride_of(count) + PADDING * padded(width);
}

extern const NetworkKernels NETWORK_AMX, NETWORK_AVX512, NETWORK_AVX2, NETWORK_PORTABLE;

/* Lists the sets that this processor runs, fastest first, and is their number. */
size_t network_kernels_available(const NetworkKernels *sets[NETWORK_KERNELS_MAX]);
