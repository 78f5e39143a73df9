#include "core/base/matrix.h"

#include "core/base/memory.h"

bool matrix_create(Matrix *matrix, size_t rows, size_t cols, Error *error) {
    *matrix = (Matrix){.rows = rows, .cols = cols};
    return NEW_ZEROED(matrix->values, size_product(rows, cols), error);
}

bool matrix_reserve(Matrix *matrix, size_t rows, size_t cols, Error *error) {
    *matrix = (Matrix){.rows = rows, .cols = cols};
    return NEW(matrix->values, size_product(rows, cols), error);
}

void matrix_free(Matrix *matrix) {
    free(matrix->values);
    *matrix = (Matrix){0};
}
