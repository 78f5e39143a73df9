/* Dense layers on Intel's matrix unit (AMX), which multiplies in bfloat16 and adds in single
 * precision. A tile is 16 rows of 64 bytes, and four tiles of sums make a block of 32 by 32. */
#pragma once

#include "core/text/network/vector/loops.h"

#define TILES __attribute__((target("avx512f,avx512bf16,amx-tile,amx-bf16")))

/* The compiler does not know that the tile instructions read and write memory. */
#define TOUCH_MEMORY() __asm__ volatile("" ::: "memory")

enum { TILE_SIDE = 16, TILE_BYTES = 64, TILE_ITEMS = 512, BLOCK_SIDE = 32 };

static const struct {
    uint8_t palette, unused[15];
    uint16_t bytes[16];
    uint8_t rows[16];
} TILE_SHAPES = {1, {0}, {64, 64, 64, 64, 64, 64, 64, 64}, {16, 16, 16, 16, 16, 16, 16, 16}};

/* For each 32 outputs, and in those for each 32 inputs, there are two tiles of 16 outputs. A row of
 * a tile holds two inputs of each. */
static void pack_tiles(Linear *layer, size_t output, const float *weights, size_t count) {
    uint16_t *items = (uint16_t *)layer->weights +
                      output / BLOCK_SIDE * BLOCK_SIDE * layer->inputs +
                      output % BLOCK_SIDE / TILE_SIDE * TILE_ITEMS + output % TILE_SIDE * 2;
    for (size_t input = 0; input < count; input++) {
        uint32_t bits;
        memcpy(&bits, weights + input, sizeof bits);
        items[input / BLOCK_SIDE * 2 * TILE_ITEMS + input % BLOCK_SIDE / 2 * BLOCK_SIDE +
              input % 2] = (uint16_t)((bits + 0x7FFF + (bits >> 16 & 1)) >> 16);
    }
}

/* For each 32 rows, and in those for each 32 inputs, there are two tiles of 16 rows. */
TILES static void narrow_rows(FloatRows in, size_t count, size_t inputs, uint16_t *items) {
    for (size_t row = 0; row < count; row++) {
        uint16_t *to =
            items + row / BLOCK_SIDE * BLOCK_SIDE * inputs + row % BLOCK_SIDE * BLOCK_SIDE;
        const float *from = rows_at(in, row);
        for (size_t col = 0; col < inputs; col += BLOCK_SIDE)
            _mm512_storeu_si512(
                to + col * BLOCK_SIDE,
                (__m512i)_mm512_cvtne2ps_pbh(AT(from, col + TILE_SIDE), AT(from, col)));
    }
}

/* Meanwhile fetches `ahead` bytes for each 32 inputs from `next`. */
TILES static void multiply_block(const uint16_t *left, const uint16_t *right, size_t inputs,
                                 const float *bias, FloatRows out, const char *next, size_t ahead) {
    TOUCH_MEMORY();
    _tile_loadd(0, bias, 0);
    _tile_loadd(1, bias + TILE_SIDE, 0);
    _tile_loadd(2, bias, 0);
    _tile_loadd(3, bias + TILE_SIDE, 0);
    for (size_t at = 0; at < inputs * BLOCK_SIDE; at += (size_t)2 * TILE_ITEMS) {
        _tile_stream_loadd(4, left + at, TILE_BYTES);
        _tile_loadd(6, right + at, TILE_BYTES);
        _tile_dpbf16ps(0, 4, 6);
        _tile_loadd(7, right + at + TILE_ITEMS, TILE_BYTES);
        _tile_dpbf16ps(1, 4, 7);
        _tile_stream_loadd(5, left + at + TILE_ITEMS, TILE_BYTES);
        _tile_dpbf16ps(2, 5, 6);
        _tile_dpbf16ps(3, 5, 7);
        for (const char *end = next + ahead; next < end; next += TILE_BYTES)
            __builtin_prefetch(next, 0, 2);
    }
    size_t stride = out.stride * sizeof(float);
    _tile_stored(0, out.values, stride);
    _tile_stored(1, out.values + TILE_SIDE, stride);
    _tile_stored(2, rows_at(out, TILE_SIDE), stride);
    _tile_stored(3, rows_at(out, TILE_SIDE) + TILE_SIDE, stride);
    TOUCH_MEMORY();
}

TILES static void linear_tiles(const Linear *layer, FloatRows in, size_t count, bool gelu,
                               FloatRows out, float *scratch) {
    uint16_t *left = (uint16_t *)scratch;
    size_t inputs = layer->inputs, blocks = padded(count) / BLOCK_SIDE;
    size_t ahead = (BLOCK_SIDE + blocks - 1) / blocks * TILE_BYTES;
    narrow_rows(in, count, inputs, left);
    _tile_loadconfig(&TILE_SHAPES);
    for (size_t col = 0; col < layer->outputs; col += BLOCK_SIDE) {
        const uint16_t *right = (const uint16_t *)layer->weights + col * inputs;
        const char *next = (const char *)(right + BLOCK_SIDE * inputs);
        for (size_t row = 0; row < count; row += BLOCK_SIDE) {
            multiply_block(left + row * inputs, right, inputs, layer->bias + col,
                           rows_from(out, row, col), next, ahead);
            next += ahead * inputs / BLOCK_SIDE;
            if (gelu)
                apply_gelu(rows_from(out, row, col), size_min(BLOCK_SIDE, count - row), BLOCK_SIDE);
        }
    }
    _tile_release();
}
