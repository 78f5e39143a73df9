/* Sixteen vectors side by side, one Lanes a node, so that each step of the sparse solver works on
 * all of them with one instruction and one pass over the graph. */
#pragma once

#include "core/base/error.h"

enum { LANES = 16 };
typedef float Lanes __attribute__((vector_size(LANES * sizeof(float)), aligned(64)));

/* GCC keeps a vector that is wider than the registers in memory, which with AVX2 makes a loop
 * several times slower. So loops work on the two halves of a Lanes. */
typedef float Half __attribute__((vector_size(sizeof(Lanes) / 2), may_alias));
#define LOW(lanes) (((Half *)&(lanes))[0])
#define HIGH(lanes) (((Half *)&(lanes))[1])

/* Aligned room for `count` Lanes, to be released with free(); or NULL with `error` set. */
Lanes *panel_allocate(size_t count, Error *error);

/* sums[l] is the sum over the nodes of a[l] * b[l], each times its weight unless that is NULL. */
void panel_dot(const Lanes *a, const Lanes *b, const float *weights, size_t nodes,
               double sums[LANES]);

/* sums[i][l] is the sum over the nodes of a[i] * b[l]. */
void panel_products(const Lanes *a, const Lanes *b, size_t nodes, double sums[LANES][LANES]);

/* Adds the sum over i of a[i] * shares[i][l] to out[l]. */
void panel_combine(const Lanes *a, const Lanes shares[LANES], size_t nodes, Lanes *out);

/* out = a + factors * b. `out` may be either of them. */
void panel_add(const Lanes *a, const Lanes *factors, const Lanes *b, size_t nodes, Lanes *out);

/* Multiplies each node's values by its weight. */
void panel_weigh(const Lanes *a, const float *weights, size_t nodes, Lanes *out);
