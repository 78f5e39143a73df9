#include "core/eigen/panel.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/vectorized.h"

/* Sums run in single precision over this many nodes, and in double precision beyond. */
enum { CHUNK_NODES = 128 };

Lanes *panel_allocate(size_t count, Error *error) {
    void *block = NULL;
    if (posix_memalign(&block, sizeof(Lanes), size_product(size_max(count, 1), sizeof(Lanes)))) {
        (void)FAIL_MEMORY(error);
        return NULL;
    }
    return block;
}

static inline void add_halves(const Half halves[2], double sums[LANES]) {
    for (size_t lane = 0; lane < LANES; lane++)
        sums[lane] += ((const float *)halves)[lane];
}

VECTORIZED void panel_dot(const Lanes *a, const Lanes *b, const float *weights, size_t nodes,
                          double sums[LANES]) {
    memset(sums, 0, LANES * sizeof *sums);
    for (size_t first = 0; first < nodes; first += CHUNK_NODES) {
        Half low = {0}, high = {0};
        for (size_t node = first; node < size_min(first + CHUNK_NODES, nodes); node++) {
            float weight = weights ? weights[node] : 1.0F;
            low += LOW(a[node]) * weight * LOW(b[node]);
            high += HIGH(a[node]) * weight * HIGH(b[node]);
        }
        Half halves[] = {low, high};
        add_halves(halves, sums);
    }
}

VECTORIZED void panel_products(const Lanes *a, const Lanes *b, size_t nodes,
                               double sums[LANES][LANES]) {
    enum { ROWS = 4 }; /* whose sums fit the registers */
    memset(sums, 0, LANES * sizeof *sums);
    for (size_t first = 0; first < nodes; first += CHUNK_NODES) {
        for (size_t row = 0; row < LANES; row += ROWS) {
            Half sum[ROWS][2] = {0};
            for (size_t node = first; node < size_min(first + CHUNK_NODES, nodes); node++) {
                const float *factors = (const float *)&a[node] + row;
#pragma GCC unroll 4
                for (size_t i = 0; i < ROWS; i++) {
                    sum[i][0] += factors[i] * LOW(b[node]);
                    sum[i][1] += factors[i] * HIGH(b[node]);
                }
            }
#pragma GCC unroll 4
            for (size_t i = 0; i < ROWS; i++) {
                Half halves[] = {sum[i][0], sum[i][1]};
                add_halves(halves, sums[row + i]);
            }
        }
    }
}

VECTORIZED void panel_combine(const Lanes *a, const Lanes shares[restrict LANES], size_t nodes,
                              Lanes *restrict out) {
    for (size_t node = 0; node < nodes; node++) {
        const float *factors = (const float *)&a[node];
        Half low = LOW(out[node]), high = HIGH(out[node]);
#pragma GCC unroll 8
        for (size_t i = 0; i < LANES; i += 2) {
            low += factors[i] * LOW(shares[i]) + factors[i + 1] * LOW(shares[i + 1]);
            high += factors[i] * HIGH(shares[i]) + factors[i + 1] * HIGH(shares[i + 1]);
        }
        LOW(out[node]) = low;
        HIGH(out[node]) = high;
    }
}

VECTORIZED void panel_add(const Lanes *a, const Lanes *factors, const Lanes *b, size_t nodes,
                          Lanes *out) {
    Half low = LOW(*factors), high = HIGH(*factors);
    for (size_t node = 0; node < nodes; node++) {
        LOW(out[node]) = LOW(a[node]) + low * LOW(b[node]);
        HIGH(out[node]) = HIGH(a[node]) + high * HIGH(b[node]);
    }
}

VECTORIZED void panel_weigh(const Lanes *a, const float *weights, size_t nodes, Lanes *out) {
    for (size_t node = 0; node < nodes; node++) {
        float weight = weights[node];
        LOW(out[node]) = LOW(a[node]) * weight;
        HIGH(out[node]) = HIGH(a[node]) * weight;
    }
}
