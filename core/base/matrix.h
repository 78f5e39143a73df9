/* A dense matrix, row after row. */
#pragma once

#include "core/base/error.h"

typedef struct {
    size_t rows, cols;
    double *values;
} Matrix;

/* A matrix of zeros. */
bool matrix_create(Matrix *matrix, size_t rows, size_t cols, Error *error);
/* A matrix whose values the caller has yet to set. */
bool matrix_reserve(Matrix *matrix, size_t rows, size_t cols, Error *error);
void matrix_free(Matrix *matrix);

static inline double *matrix_row(const Matrix *matrix, size_t row) {
    return matrix->values + row * matrix->cols;
}

static inline double squared_distance(const double *a, const double *b, size_t length) {
    double sum = 0;
    for (size_t i = 0; i < length; i++)
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sum;
}
