/* The kernels in single precision. TILE_ROWS rows of two vectors must fit in the registers. */
#pragma once

#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/text/network/vector/functions.h"

enum { PANEL = 2 * VECTOR_LANES, BLOCK_ROWS = 8 * TILE_ROWS, HEAD_ROWS = 4 };

/* Weights lie in panels of PANEL outputs, input after input. */
static void pack(Linear *layer, size_t output, const float *weights, size_t count) {
    float *panel = (float *)layer->weights + output / PANEL * PANEL * layer->inputs;
    for (size_t input = 0; input < count; input++)
        panel[input * PANEL + output % PANEL] = weights[input];
}

/* `count` rows of `left`, which is a constant, times a panel, plus `bias` unless that is NULL. */
INLINE void multiply_tile(FloatRows left, size_t count, const float *panel, size_t depth,
                          const float *bias, FloatRows out) {
    Vector sums[TILE_ROWS][2];
#pragma GCC unroll 16
    for (size_t row = 0; row < count; row++) {
        sums[row][0] = sums[row][1] = all(0);
        if (bias) {
            sums[row][0] = AT(bias, 0);
            sums[row][1] = AT(bias, VECTOR_LANES);
        }
    }
    for (size_t k = 0; k < depth; k++, panel += PANEL) {
        Vector low = AT(panel, 0), high = AT(panel, VECTOR_LANES);
        __builtin_prefetch(panel + (size_t)16 * PANEL);
        __builtin_prefetch(panel + (size_t)16 * PANEL + VECTOR_LANES);
#pragma GCC unroll 16
        for (size_t row = 0; row < count; row++) {
            Vector factor = all(rows_at(left, row)[k]);
            sums[row][0] = ADD_PRODUCT(sums[row][0], factor, low);
            sums[row][1] = ADD_PRODUCT(sums[row][1], factor, high);
        }
    }
#pragma GCC unroll 16
    for (size_t row = 0; row < count; row++) {
        AT(rows_at(out, row), 0) = sums[row][0];
        AT(rows_at(out, row), VECTOR_LANES) = sums[row][1];
    }
}

INLINE void apply_gelu(FloatRows rows, size_t count, size_t width) {
    for (size_t row = 0; row < count; row++)
#pragma GCC unroll 4
        for (size_t col = 0; col < width; col += VECTOR_LANES)
            AT(rows_at(rows, row), col) = gelu_of(AT(rows_at(rows, row), col));
}

KERNEL static void multiply_panel(const Linear *layer, size_t col, FloatRows in, size_t count,
                                  FloatRows out) {
    const float *panel = (const float *)layer->weights + col * layer->inputs;
    size_t row = 0;
    for (; row + TILE_ROWS <= count; row += TILE_ROWS)
        multiply_tile(rows_from(in, row, 0), TILE_ROWS, panel, layer->inputs, layer->bias + col,
                      rows_from(out, row, 0));
    for (; row < count; row += HEAD_ROWS / 2)
        multiply_tile(rows_from(in, row, 0), HEAD_ROWS / 2, panel, layer->inputs, layer->bias + col,
                      rows_from(out, row, 0));
}

KERNEL static void linear(const Linear *layer, FloatRows in, size_t count, bool gelu, FloatRows out,
                          float *scratch) {
    (void)scratch;
    for (size_t first = 0; first < count; first += BLOCK_ROWS)
        for (size_t col = 0; col < layer->outputs; col += PANEL) {
            size_t rows = size_min(BLOCK_ROWS, count - first);
            multiply_panel(layer, col, rows_from(in, first, 0), rows, rows_from(out, first, col));
            if (gelu)
                apply_gelu(rows_from(out, first, col), rows, PANEL);
        }
}

KERNEL static void add_and_normalize(FloatRows rows, FloatRows added, size_t count, size_t width,
                                     Norm norm, float epsilon) {
    size_t end = padded(width);
    for (size_t row = 0; row < count; row++) {
        float *values = rows_at(rows, row);
        Vector sums = all(0), squares = all(0);
        for (size_t col = 0; col < end; col += VECTOR_LANES)
            sums += AT(values, col) += AT(rows_at(added, row), col);
        float mean = sum_of(sums) / (float)width;
        for (size_t col = width; col < end; col++)
            values[col] = mean;
        for (size_t col = 0; col < end; col += VECTOR_LANES)
            squares = ADD_PRODUCT(squares, AT(values, col) - mean, AT(values, col) - mean);
        float scale = 1 / sqrtf(sum_of(squares) / (float)width + epsilon);
        for (size_t col = 0; col < end; col += VECTOR_LANES)
            AT(values, col) = ADD_PRODUCT(AT(norm.shift, col), (AT(values, col) - mean) * scale,
                                          AT(norm.gain, col));
    }
}

/* Turns scores into weights that are not yet divided by their sum, and is that sum. */
INLINE float exponentiate(float *scores, size_t count, float scale, const float *bias) {
    size_t end = (count + VECTOR_LANES - 1) / VECTOR_LANES * VECTOR_LANES;
    Vector largest = all(-INFINITY), sums = all(0), place;
    for (size_t lane = 0; lane < VECTOR_LANES; lane++)
        place[lane] = (float)lane;
    for (size_t key = 0; bias && key < count; key++)
        scores[key] += bias[key] / scale;
    for (size_t key = 0; key < end; key += VECTOR_LANES) {
        VectorBits real = (VectorBits)(place < (float)(count - key));
        AT(scores, key) =
            (Vector)(((VectorBits)AT(scores, key) & real) | ((VectorBits)all(-INFINITY) & ~real));
        largest = LARGER(largest, AT(scores, key));
    }
    float peak = largest_of(largest), factor = scale * (float)M_LOG2E;
    for (size_t key = 0; key < end; key += VECTOR_LANES)
        sums += AT(scores, key) = power_of_two((AT(scores, key) - peak) * factor);
    return sum_of(sums);
}

/* Lays out the keys as panels of tokens, and the values as panels of coordinates. */
INLINE void pack_head(FloatRows keys, FloatRows values, size_t count, size_t width,
                      float *key_panels, float *value_panels) {
    for (size_t first = 0; first < count; first += PANEL) {
        float *panel = key_panels + first * width;
        memset(panel, 0, PANEL * width * sizeof *panel);
        for (size_t token = 0; token < size_min(PANEL, count - first); token++)
            for (size_t col = 0; col < width; col++)
                panel[col * PANEL + token] = rows_at(keys, first + token)[col];
    }
    for (size_t col = 0; col < width; col += PANEL)
        for (size_t token = 0; token < count; token++)
            memcpy(value_panels + col * count + token * PANEL, rows_at(values, token) + col,
                   PANEL * sizeof(float));
}

KERNEL static void attend(FloatRows queries, FloatRows keys, FloatRows values, size_t count,
                          size_t width, const float *bias, FloatRows out, float *scratch) {
    float *key_panels = scratch, *value_panels = key_panels + padded(width) * padded(count);
    FloatRows scores = {value_panels + padded(width) * padded(count), stride_of(count)};
    FloatRows mixed = {rows_at(scores, HEAD_ROWS), padded(width)};
    float scale = 1 / sqrtf((float)width), shares[HEAD_ROWS];
    pack_head(keys, values, count, width, key_panels, value_panels);
    for (size_t first = 0; first < count; first += HEAD_ROWS) {
        size_t rows = size_min(HEAD_ROWS, count - first);
        for (size_t key = 0; key < count; key += PANEL)
            multiply_tile(rows_from(queries, first, 0), HEAD_ROWS, key_panels + key * width, width,
                          NULL, rows_from(scores, 0, key));
        for (size_t row = 0; row < rows; row++)
            shares[row] = 1 / exponentiate(rows_at(scores, row), count, scale,
                                           bias ? bias - (first + row) : NULL);
        for (size_t col = 0; col < width; col += PANEL)
            multiply_tile(scores, HEAD_ROWS, value_panels + col * count, count, NULL,
                          rows_from(mixed, 0, col));
        for (size_t row = 0; row < rows; row++)
            for (size_t col = 0; col < width; col++)
                rows_at(out, first + row)[col] = rows_at(mixed, row)[col] * shares[row];
    }
}

#define KERNEL_TABLE(name)                                                                         \
    { name, sizeof(float), pack, linear, add_and_normalize, attend }
