/* SpectralNet's second network, whose outputs approach the eigenvectors of a graph's Laplacian.
 *
 * It is trained with spare outputs, as a block eigensolver carries spare vectors: one that settles
 * on a poor function then costs nothing. The best combinations of them are kept at the end. */
#pragma once

#include "core/learn/train.h"

enum { SPARE_OUTPUTS = 4 };

/* Up to 122 pairs, a layer's product fits OpenBLAS's AVX-512 path for small matrices, which
 * copies nothing. */
static const Schedule SPECTRAL_SCHEDULE = {.width = 64,
                                           .steps = 2000,
                                           .batch_pairs = 120,
                                           .rate = 3e-3F,
                                           .progress_from = 0.2,
                                           .progress_to = 1};

/* Trains a network on weighted edges between the inputs, and folds the orthonormal layer into its
 * last one. Over the inputs, its `outputs` outputs then have mean 0 and are orthonormal. They leave
 * out the constant eigenvector, and `eigenvalues` gets their Rayleigh quotients, ascending. The
 * caller frees the network, also on failure. */
bool spectral_network_train(Minibatch inputs, const Examples *edges, size_t outputs,
                            Schedule schedule, Random *random, NeuralNetwork *network,
                            double *eigenvalues, Task *task);
