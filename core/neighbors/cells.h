/* A search for many columns, where no tree prunes. A rough k-means parts the points into about
 * sqrt(N) cells, or more if they would be large, and queries meet a cell in one single-precision
 * matrix product.
 *
 * The exact search skips only the cells whose bounding ball is out of reach. The approximate one is
 * an inverted file (Sivic and Zisserman, 2003): it takes cells by the distance of their centres
 * until they hold a budget of points. It looks only at the centres around the query's own cell, so
 * its cost a query stops growing with N. Products are taken around the cell's own centre and come
 * with a bound on their error, so no neighbour is lost to rounding. */
#pragma once

#include "core/base/matrix.h"
#include "core/base/task.h"
#include "core/neighbors/kernels.h"

/* Points as (point - origin) * scale in single precision, ready for products. */
typedef struct {
    float *values;
    float *norms; /* squared lengths, lowered by the bound on the error */
} Shifted;

static inline Shifted shifted_from(Shifted points, size_t first, size_t cols) {
    return (Shifted){points.values + first * cols, points.norms + first};
}

typedef struct {
    size_t count, cols;
    const Kernels *kernels;
    double scale;   /* brings typical distances near 1 */
    double *origin; /* a typical point */
    Matrix centers;
    Shifted shifted_centers; /* around the origin */
    float *strips;           /* each cell's nodes, shifted around its centre, in whole strips */
    size_t *first_strips;    /* a cell */
    float *storage;          /* holds the strips */
    float *norms;            /* a node: as in Shifted */
    uint32_t *starts;        /* cell i has the nodes from starts[i] to starts[i + 1], by row */
    uint32_t *sizes;
    float *radii; /* a cell: no shifted member is longer */
} Cells;

/* A budget that asks for the exact search. */
#define BUDGET_ALL SIZE_MAX

/* Orders the points into `nodes`, whose row_of_node must have room, and which borrows them. */
bool cells_build(const Matrix *points, const Kernels *kernels, Cells *cells, Nodes *nodes,
                 Task *task);
void cells_free(Cells *cells);

/* The most bytes that cells hold while they are built. */
size_t cells_memory(size_t rows, size_t cols);

/* A square from a product errs by less than this times the sum of the two squared lengths. */
static inline float cells_tolerance(const Cells *cells) {
    return (float)(cells->cols + 16) * FLT_EPSILON;
}

/* Shifts one point into place `at`. */
void cells_shift(const Cells *cells, const double *point, const double *origin, Shifted into,
                 size_t at);

/* For each of `count` points, a row of lower bounds on its scaled squared distance to each centre.
 * Both are shifted around the same origin. */
void shifted_squares(Shifted points, size_t count, Shifted centers, size_t center_count,
                     size_t cols, float *squares);

/* The same to the centres of all cells, for points shifted around the origin. */
static inline void cells_center_squares(const Cells *cells, Shifted points, size_t count,
                                        float *squares) {
    shifted_squares(points, count, cells->shifted_centers, cells->count, cells->cols, squares);
}

/* The place of the least in such a row. */
size_t first_least(const float *squares, size_t count);

/* The cell that holds a node. */
size_t cells_find(const Cells *cells, size_t node);

/* Answers a batch from the cells within a budget of points, which is at least the batch's width.
 * Stops early if cancelled, and fails only for lack of memory. */
bool cells_search(const Cells *cells, const Nodes *nodes, size_t budget, Batch *batch, Task *task,
                  Error *error);
