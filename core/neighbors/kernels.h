/* The inner loops of the neighbour searches. They are written once, in core/neighbors/vector/, and
 * compiled for each instruction set. Every set leads to the same neighbours. */
#pragma once

#include "core/neighbors/batch.h"

typedef struct TreeNode TreeNode;
typedef struct Pool Pool;

/* A strip holds this many points, column after column. */
enum { STRIP = 2 * LANES };

/* A few points as (point - origin) in single precision. A fan holds LANES of them, column after
 * column, and its spare lanes are infinite. */
enum { FANS_MAX = 4 };
typedef struct {
    size_t count, cols;
    double *origin;
    float *values;
} Fans;

typedef struct {
    const char *name;

    /* For each key, the number of smaller ones. Keys are below 2^31. */
    void (*rank)(const uint32_t *keys, size_t count, uint32_t *ranks);

    /* Settles a query, keeps its nearest `width` and shrinks its radius to fit them. */
    void (*narrow)(Query *query, const Nodes *nodes, Batch *batch);

    /* Settles a query and keeps all that is certain, which may be more than `width`. */
    void (*finish)(Query *query, const Nodes *nodes, Batch *batch);

    /* Proposes to a query every node of a tree that may be within its radius. */
    void (*walk)(const TreeNode *root, Query *query, const Nodes *nodes, Batch *batch);

    /* The same for the nodes of a pool. */
    void (*scan)(const Pool *pool, Query *query, const Nodes *nodes, Batch *batch);

    /* Writes (point - origin) * scale in single precision, and returns its squared length. */
    float (*shift)(const double *point, const double *origin, double scale, size_t cols,
                   float *shifted);

    /* Sets products[i * stride + j] to -2 times the dot product of row i and a strip's point j. */
    void (*multiply)(const float *rows, size_t count, const float *strip, size_t cols,
                     float *products, size_t stride);

    /* Lists each i at which a[i] + b[i] is NaN or at most `limit`; says how many. A NULL `b` adds
     * nothing. */
    size_t (*sift)(const float *a, const float *b, size_t count, float limit, uint32_t *listed);

    /* A bound, at most 0.1% too high, under which non-negative values have weights that add up to
     * `wanted`. Infinity if no finite one does. NULL weights are all 1. */
    float (*quantile)(const float *values, const uint32_t *weights, size_t count, size_t wanted);

    /* A quicker and rougher quantile of values that are not NaN: a bound with at least `least` of
     * them under it, and if they differ enough no more than `most`. Never above the positive
     * `limit`. */
    float (*tighten)(const float *values, size_t count, size_t least, size_t most, float limit);

    /* Fills the squared distances from a point to those of some fans, and returns the first of the
     * least. `shifted` is working space for a point. The portable set may differ in the last bit.
     */
    size_t (*measure)(const Fans *fans, const double *point, float *shifted, float *squares);
} Kernels;

extern const Kernels KERNELS_PORTABLE, KERNELS_AVX2, KERNELS_AVX512;

enum { KERNEL_SETS_MAX = 3 };

/* Lists the sets that this processor can run, fastest first, and returns their number. */
size_t kernels_available(const Kernels *sets[KERNEL_SETS_MAX]);
const Kernels *kernels_fastest(void);
