/* Cuts a graph into a given number of clusters by its smallest eigenvectors. Nothing is random. */
#pragma once

#include "core/eigen/eigen.h"
#include "core/partition/cut.h"

/* k-means on the first `clusters` vectors with rows of unit length, started from the rows that a
 * pivoted QR picks, and then boundary moves. The cut comes back measured. */
bool spectral_cut(Network network, const Eigenpairs *pairs, size_t clusters, Cut *cut, Task *task);
