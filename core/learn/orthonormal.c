#include "core/learn/orthonormal.h"

#include <cblas.h>
#include <float.h>
#include <lapacke.h>
#include <string.h>

#include "core/base/memory.h"

/* Added to each variance, as a share of their sum. It drowns single precision's rounding, which
 * whitening would otherwise blow up into a direction of its own. */
static const double RIDGE = 1e-9;

bool orthonormal_create(Orthonormal *layer, size_t rows, size_t size, Error *error) {
    *layer = (Orthonormal){.size = size};
    if (NEW(layer->mean, size, error) && NEW(layer->whitening, size * size, error) &&
        NEW(layer->square, size * size, error) && NEW(layer->output, rows * size, error) &&
        NEW(layer->change, rows * size, error))
        return true;
    orthonormal_free(layer);
    return false;
}

void orthonormal_free(Orthonormal *layer) {
    free(layer->mean);
    free(layer->whitening);
    free(layer->square);
    free(layer->output);
    free(layer->change);
    *layer = (Orthonormal){0};
}

static void center(Minibatch batch, double *restrict mean, double *restrict centered) {
    memset(mean, 0, batch.cols * sizeof *mean);
    for (size_t row = 0; row < batch.rows; row++)
        for (size_t col = 0; col < batch.cols; col++)
            mean[col] += batch_row(batch, row)[col];
    for (size_t col = 0; col < batch.cols; col++)
        mean[col] /= (double)batch.rows;
    for (size_t row = 0; row < batch.rows; row++)
        for (size_t col = 0; col < batch.cols; col++)
            centered[row * batch.cols + col] = batch_row(batch, row)[col] - mean[col];
}

static void narrow(const double *values, Minibatch batch) {
    for (size_t i = 0; i < batch.rows * batch.cols; i++)
        batch.values[i] = (float)values[i];
}

/* The mean over the rows of left' * right. */
static void mean_product(const double *left, const double *right, size_t rows, size_t size,
                         double *product) {
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, size, size, rows, 1 / (double)rows, left,
                size, right, size, 0, product, size);
}

/* Replaces a covariance R'R by the inverse of R. To LAPACK, which reads by columns, R is lower. */
static bool invert_factor(double *covariance, size_t size) {
    double trace = cblas_dasum(size, covariance, size + 1);
    for (size_t row = 0; row < size; row++) {
        covariance[row * size + row] += RIDGE * trace + FLT_MIN;
        memset(covariance + row * size, 0, row * sizeof *covariance);
    }
    return trace <= DBL_MAX &&
           LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', size, covariance, size) == 0 &&
           LAPACKE_dtrtri_work(LAPACK_COL_MAJOR, 'L', 'N', size, covariance, size) == 0;
}

bool orthonormal_forward(Orthonormal *layer, Minibatch batch) {
    size_t size = layer->size;
    double *centered = layer->change;
    center(batch, layer->mean, centered);
    mean_product(centered, centered, batch.rows, size, layer->whitening);
    if (!invert_factor(layer->whitening, size))
        return false;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, batch.rows, size, size, 1, centered,
                size, layer->whitening, size, 0, layer->output, size);
    narrow(layer->output, batch);
    return true;
}

/* The backward pass of a QR factorisation (Seeger and others, 2017): with G the gradient and S the
 * upper triangle of Y'G / rows mirrored, the answer is (G - Y S) times the whitening's transpose.
 */
void orthonormal_backward(Orthonormal *layer, Minibatch gradient) {
    size_t size = layer->size, rows = gradient.rows;
    center(gradient, layer->square, layer->change);
    mean_product(layer->output, layer->change, rows, size, layer->square);
    for (size_t row = 0; row < size; row++)
        for (size_t col = 0; col < row; col++)
            layer->square[row * size + col] = layer->square[col * size + row];
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, rows, size, size, -1, layer->output,
                size, layer->square, size, 1, layer->change, size);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, rows, size, size, 1, layer->change, size,
                layer->whitening, size, 0, layer->output, size);
    narrow(layer->output, gradient);
}
