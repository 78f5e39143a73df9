/* Reduces the rows of a wide sparse matrix to short vectors of unit length, as latent semantic
 * analysis does (Deerwester and others, 1990). The matrix is never dense. */
#pragma once

#include "core/eigen/svd.h"

enum { PROJECTION_AXES = 100 };

/* Starts zeroed, which stands for no projection. */
typedef struct Projection {
    size_t cols;     /* of the matrix */
    bool counts;     /* its values were counts, so their logarithms are projected */
    uint32_t *kept;  /* the columns that count, in rising order; axes.cols of them */
    SparseAxes axes; /* with the weights of the columns and of the axes folded in */
} Projection;

/* Both overwrite the matrix, whose values are finite. They give PROJECTION_AXES floats a row, which
 * are all 0 if the row has nothing in the kept columns. */
bool projection_fit(SparseMatrix *matrix, Projection *projection, float *points, Task *task);
bool projection_apply(SparseMatrix *matrix, const Projection *projection, float *points,
                      Task *task);

void projection_free(Projection *projection);
