/* Picking and scaling the rows of a matrix. */
#pragma once

#include <stdint.h>

#include "core/base/matrix.h"
#include "core/base/task.h"

/* Creates `picked` from `count` rows of `source`: those listed, or the first if `rows` is NULL. It
 * holds `cols` columns, from `first_col` on. */
bool matrix_pick(const Matrix *source, const uint32_t *rows, size_t count, size_t first_col,
                 size_t cols, Matrix *picked, Task *task);

/* Creates `sample` from at most `count` evenly spaced rows of `source`. */
bool matrix_sample(const Matrix *source, size_t count, Matrix *sample, Task *task);

/* Zeros stay zeros. The values may be of any finite size. */
void scale_to_unit_length(double *values, size_t length);
void matrix_scale_rows_to_unit_length(Matrix *matrix, const Task *task);

/* Makes a row a unit vector at right angles to the earlier rows, which are such vectors or zeros.
 * It becomes zeros if they span it. */
void matrix_orthonormalize_row(Matrix *matrix, size_t row);
