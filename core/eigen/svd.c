#include "core/eigen/svd.h"

#include <cblas.h>
#include <lapacke.h>
#include <string.h>

#include "core/base/matrix.h"
#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/base/vectorized.h"

enum { SPARE_AXES = 12, ITERATIONS = 4, BLOCK_ROWS = 256 };

/* An eigenvalue of a Gram matrix below this share of the largest is rounding error. */
static const double NEGLIGIBLE = 1e-13;

typedef struct {
    SparseMatrix transposed;
    Matrix basis, spare; /* a column of the matrix: its coordinates */
    Matrix image;        /* a row of the matrix: its coordinates */
    Matrix turn;         /* row j mixes the old axes into new axis j */
    double *squares;     /* a new axis: its squared length */
} Iteration;

static bool transpose(const SparseMatrix *from, SparseMatrix *to, Error *error) {
    size_t entries = from->offsets[from->rows];
    *to = (SparseMatrix){.rows = from->cols, .cols = from->rows};
    if (!NEW_ZEROED(to->offsets, to->rows + 2, error) || !NEW(to->columns, entries, error) ||
        !NEW(to->values, entries, error))
        return false;
    for (size_t at = 0; at < entries; at++)
        to->offsets[(size_t)from->columns[at] + 2]++;
    for (size_t row = 0; row < to->rows; row++)
        to->offsets[row + 2] += to->offsets[row + 1];
    for (size_t row = 0; row < from->rows; row++)
        for (size_t at = from->offsets[row]; at < from->offsets[row + 1]; at++) {
            size_t place = to->offsets[(size_t)from->columns[at] + 1]++;
            to->columns[place] = (uint32_t)row;
            to->values[place] = from->values[at];
        }
    return true;
}

VECTORIZED static void multiply_row(const SparseMatrix *matrix, size_t row, const Matrix *dense,
                                    double *restrict sums) {
    memset(sums, 0, dense->cols * sizeof *sums);
    for (size_t at = matrix->offsets[row]; at < matrix->offsets[row + 1]; at++) {
        const double *terms = matrix_row(dense, matrix->columns[at]), factor = matrix->values[at];
        for (size_t i = 0; i < dense->cols; i++)
            sums[i] += factor * terms[i];
    }
}

static bool multiply(const SparseMatrix *matrix, const Matrix *dense, Matrix *product, Task *task) {
    int threads = task_threads(task, size_product(matrix->offsets[matrix->rows], dense->cols));
#pragma omp parallel for schedule(dynamic, BLOCK_ROWS) num_threads(threads)
    for (size_t row = 0; row < matrix->rows; row++)
        if (!task_canceled(task))
            multiply_row(matrix, row, dense, matrix_row(product, row));
    return task_check(task);
}

/* The turn that puts the columns of `vectors` at right angles, longest first. */
static bool find_turn(const Matrix *vectors, Iteration *state, Task *task) {
    size_t width = vectors->cols;
    double *gram = state->turn.values, *squares = state->squares;
    for (size_t first = 0; first < vectors->rows && !task_canceled(task); first += BLOCK_ROWS)
        cblas_dsyrk(CblasColMajor, CblasUpper, CblasNoTrans, width,
                    size_min(BLOCK_ROWS, vectors->rows - first), -1, matrix_row(vectors, first),
                    width, first > 0, gram, width);
    if (!task_check(task))
        return false;
    if (LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'U', width, gram, width, squares) != 0)
        return FAIL(&task->error, ERROR_DATA, "no_axes",
                    "The main axes of the matrix could not be found. Its values may be too large.");
    double least = -squares[0] * NEGLIGIBLE;
    for (size_t axis = 0; axis < width; axis++)
        squares[axis] = -squares[axis] > least ? -squares[axis] : 0;
    return true;
}

static bool apply_turn(const Matrix *from, const Matrix *turn, Matrix *to, Task *task) {
    size_t width = from->cols;
#pragma omp parallel for num_threads(task_threads(task, size_product(from->rows, width)))
    for (size_t first = 0; first < from->rows; first += BLOCK_ROWS)
        if (!task_canceled(task))
            cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans,
                        size_min(BLOCK_ROWS, from->rows - first), width, width, 1,
                        matrix_row(from, first), width, turn->values, width, 0,
                        matrix_row(to, first), width);
    return task_check(task);
}

static bool improve_basis(const SparseMatrix *matrix, Iteration *state, Task *task) {
    if (!multiply(matrix, &state->basis, &state->image, task) ||
        !multiply(&state->transposed, &state->image, &state->spare, task) ||
        !find_turn(&state->spare, state, task))
        return false;
    for (size_t axis = 0; axis < state->turn.rows; axis++)
        cblas_dscal(state->turn.cols, state->squares[axis] > 0 ? 1 / sqrt(state->squares[axis]) : 0,
                    matrix_row(&state->turn, axis), 1);
    return apply_turn(&state->spare, &state->turn, &state->basis, task);
}

static bool begin(const SparseMatrix *matrix, size_t width, uint64_t seed, Iteration *state,
                  Error *error) {
    if (!transpose(matrix, &state->transposed, error) ||
        !matrix_reserve(&state->basis, matrix->cols, width, error) ||
        !matrix_reserve(&state->spare, matrix->cols, width, error) ||
        !matrix_reserve(&state->image, matrix->rows, width, error) ||
        !matrix_create(&state->turn, width, width, error) || !NEW(state->squares, width, error))
        return false;
    Random random = {seed};
    for (size_t i = 0; i < matrix->cols * width; i++)
        state->basis.values[i] = random_uniform(&random) - 0.5;
    return true;
}

/* An axis points the way of its largest coordinate, since LAPACK's choice is arbitrary. */
static void keep_axis(const Iteration *state, size_t axis, SparseAxes *axes) {
    const Matrix *found = &state->spare;
    size_t largest = cblas_idamax(found->rows, found->values + axis, found->cols);
    double sign = matrix_row(found, largest)[axis] < 0 ? -1 : 1;
    for (size_t col = 0; col < axes->cols; col++)
        axes->values[col * axes->count + axis] = (float)(sign * matrix_row(found, col)[axis]);
    axes->strengths[axis] = sqrt(state->squares[axis]);
}

static bool find_axes(const SparseMatrix *matrix, uint64_t seed, SparseAxes *axes, Task *task) {
    size_t width = size_min(axes->count + SPARE_AXES, size_min(matrix->rows, matrix->cols));
    Iteration state = {0};
    bool ok = begin(matrix, width, seed, &state, &task->error);
    for (size_t i = 0; ok && i < ITERATIONS; i++)
        ok = improve_basis(matrix, &state, task);
    ok = ok && multiply(matrix, &state.basis, &state.image, task) &&
         find_turn(&state.image, &state, task) &&
         apply_turn(&state.basis, &state.turn, &state.spare, task);
    for (size_t axis = 0; ok && axis < size_min(axes->count, width); axis++)
        if (state.squares[axis] > 0)
            keep_axis(&state, axis, axes);
    sparse_matrix_free(&state.transposed);
    matrix_free(&state.basis);
    matrix_free(&state.spare);
    matrix_free(&state.image);
    matrix_free(&state.turn);
    free(state.squares);
    return ok;
}

bool sparse_main_axes(const SparseMatrix *matrix, size_t count, uint64_t seed, SparseAxes *axes,
                      Task *task) {
    *axes = (SparseAxes){.cols = matrix->cols, .count = count};
    bool ok = NEW_ZEROED(axes->values, size_product(matrix->cols, count), &task->error) &&
              NEW_ZEROED(axes->strengths, count, &task->error) &&
              (matrix->rows == 0 || matrix->cols == 0 || find_axes(matrix, seed, axes, task));
    if (!ok)
        sparse_axes_free(axes);
    return ok;
}

size_t sparse_main_axes_memory(size_t rows, size_t cols, size_t entries, size_t count) {
    size_t width = count + SPARE_AXES;
    return (rows + 3 * cols + 4 * width) * width * sizeof(double) +
           entries * (sizeof(uint32_t) + sizeof(float)) + cols * sizeof(size_t);
}

VECTORIZED static void project_row(const SparseMatrix *matrix, size_t row, const SparseAxes *axes,
                                   float *restrict point) {
    memset(point, 0, axes->count * sizeof *point);
    for (size_t at = matrix->offsets[row]; at < matrix->offsets[row + 1]; at++) {
        const float *along = axes->values + matrix->columns[at] * axes->count;
        for (size_t axis = 0; axis < axes->count; axis++)
            point[axis] += matrix->values[at] * along[axis];
    }
}

bool sparse_project(const SparseMatrix *matrix, const SparseAxes *axes, float *points, Task *task) {
    int threads = task_threads(task, size_product(matrix->offsets[matrix->rows], axes->count));
#pragma omp parallel for schedule(dynamic, BLOCK_ROWS) num_threads(threads)
    for (size_t row = 0; row < matrix->rows; row++)
        if (!task_canceled(task))
            project_row(matrix, row, axes, points + row * axes->count);
    return task_check(task);
}

void sparse_matrix_free(SparseMatrix *matrix) {
    free(matrix->offsets);
    free(matrix->columns);
    free(matrix->values);
    *matrix = (SparseMatrix){0};
}

void sparse_axes_free(SparseAxes *axes) {
    free(axes->values);
    free(axes->strengths);
    *axes = (SparseAxes){0};
}
