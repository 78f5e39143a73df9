/* SpectralNet's last layer (Shaham and others, 2018). It centres a batch and multiplies it by the
 * inverse of its covariance's Cholesky factor, so that Y'Y / rows is the identity. */
#pragma once

#include "core/base/error.h"
#include "core/learn/layers.h"

/* What a forward pass found: y = (x - mean) * whitening. */
typedef struct {
    size_t size;
    double *mean;
    double *whitening;       /* size x size, upper triangular */
    double *square;          /* size x size of scratch */
    double *output, *change; /* a batch each, in double precision */
} Orthonormal;

/* For batches of up to `rows` rows and `size` columns. */
bool orthonormal_create(Orthonormal *layer, size_t rows, size_t size, Error *error);
void orthonormal_free(Orthonormal *layer);

/* In place. A direction in which the batch does not vary comes out as 0. False if the batch is not
 * finite. */
bool orthonormal_forward(Orthonormal *layer, Minibatch batch);

/* Turns the gradient at the last forward pass's output into that at its input, in place. It follows
 * the factor's own dependence on the batch, so that shrinking the outputs gains nothing. */
void orthonormal_backward(Orthonormal *layer, Minibatch gradient);
