/* The truncated singular value decomposition of a sparse matrix, by subspace iteration from a
 * random start (Halko, Martinsson and Tropp, 2011). */
#pragma once

#include <stdint.h>

#include "core/base/task.h"

/* Row i has the entries from offsets[i] to offsets[i + 1]. */
typedef struct {
    size_t rows, cols;
    size_t *offsets;
    uint32_t *columns;
    float *values;
} SparseMatrix;

/* The right singular vectors, strongest first. Those past the matrix's rank are zeros. */
typedef struct {
    size_t cols, count;
    float *values;     /* a column of the matrix: its coordinate on each axis */
    double *strengths; /* an axis: its singular value */
} SparseAxes;

/* Finds `count` axes of the matrix as it is, without centring it. */
bool sparse_main_axes(const SparseMatrix *matrix, size_t count, uint64_t seed, SparseAxes *axes,
                      Task *task);

/* An upper estimate of the bytes that this holds at its peak, the axes included. */
size_t sparse_main_axes_memory(size_t rows, size_t cols, size_t entries, size_t count);

/* Fills each row's coordinates on the axes. */
bool sparse_project(const SparseMatrix *matrix, const SparseAxes *axes, float *points, Task *task);

void sparse_matrix_free(SparseMatrix *matrix);
void sparse_axes_free(SparseAxes *axes);
