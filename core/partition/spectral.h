/* Cuts a graph into a given number of clusters by its smallest eigenvectors. Nothing is random. */
#pragma once

#include "core/eigen/eigen.h"
#include "core/partition/cut.h"

/* k-means on the first `clusters` vectors with rows of unit length, started from the rows that a
 * pivoted QR picks, and then boundary moves. The cut comes back measured. */
bool spectral_cut(Network network, const Eigenpairs *pairs, size_t clusters, Cut *cut, Task *task);

/* The eigenvectors that spectral_recut reads, if it can have them. */
size_t spectral_recut_vectors(size_t clusters);

/* The first eigenvectors of a long, thin cluster run along it, and may come before the one that
 * parts two clusters. So this cuts more finely and merges back, and replaces `cut` if that costs
 * clearly less. `balance` is as in cut_cost, and is waived if the spectrum backs the cut. */
bool spectral_recut(Network network, const Eigenpairs *pairs, double balance, Cut *cut, Task *task);

/* Eigenvectors are sure to show the clusters when the next eigenvalue is well above their
 * conductance (Peng, Sun and Zanetti, 2015). Such a cut stands, however uneven it is. */
bool spectral_backs(const Cut *cut, const Eigenpairs *pairs);
