/* Finds a near point, not always the nearest, in logarithmic time: a hierarchical k-means tree
 * (Fukunaga and Narendra, 1975). A query follows the nearest centre down to a leaf. If it finds
 * itself farther from the leaf's points than they are from each other, it tries again by several
 * ways at once. A query that equals a point always finds that point or a copy of it.
 *
 * An answer depends only on the query and on the points in their order. Any number of threads may
 * ask at once. */
#pragma once

#include "core/base/matrix.h"
#include "core/base/task.h"
#include "core/neighbors/kernels.h"

enum { ROUTER_FANOUT = 2 * LANES, ROUTER_LEAF = 3 * LANES };

typedef struct Fork Fork;
struct Fork {
    Fans fans;    /* the centres of its children, or a leaf's points */
    size_t count; /* of those */
    bool leaf;
    float spacing; /* of a leaf: the median squared distance from a point to its nearest */
    Fork *children[ROUTER_FANOUT];
    uint32_t rows[ROUTER_LEAF];
};

typedef struct {
    Fork *root;
    size_t cols;
    const Kernels *kernels;
    float tolerance; /* a query within this many spacings of a point looks no further */
} Router;

/* Copies `count` finite points, one or more: the listed rows, or the first if `rows` is NULL. */
bool router_build(const Matrix *points, const uint32_t *rows, size_t count, Router *router,
                  Task *task);
void router_free(Router *router);
size_t router_memory(size_t rows, size_t cols);

/* Fills each query's row and squared distance, on the calling thread. It is quickest on thousands
 * of queries, which then share the leaves that they load. */
bool router_find(const Router *router, const Matrix *queries, uint32_t *rows, float *squares,
                 Error *error);

/* Lists the rows from `first` on leaf by leaf, and counts them. Of many equal points it has only
 * some. */
size_t router_list_rows(const Router *router, size_t first, uint32_t *rows);

/* The row for one point, without a second try. `shifted` is working space for a point. */
uint32_t router_descend(const Router *router, const double *point, float *shifted, float *square);

enum { ROUTER_WAYS_MAX = 16, ROUTER_NEAR_MAX = 32 };

typedef struct {
    size_t count;
    uint32_t rows[ROUTER_NEAR_MAX];
    float squares[ROUTER_NEAR_MAX]; /* ascending */
} NearRows;

/* Lists for each point from `first` on, of the `points` that built the router, up to `wanted` near
 * others. They come from the leaves at the end of the best few `ways`. */
bool router_list_near(const Router *router, const Matrix *points, size_t first, size_t wanted,
                      size_t ways, NearRows *near, Task *task);
