/* The steps that the methods share.
 *
 * cluster() hands a method a Clustering whose `used`, `rows`, `transform`, `points` and
 * `node_of_row` are set, with two or more distinct points and at least `used.clusters`. The method
 * fills `graph`, `sigma`, `stats`, the spectrum, `clusters` and `node_labels`, and ends with
 * clustering_finish. If it fails, cluster() frees whatever it has set. */
#pragma once

#include "core/eigen/eigen.h"
#include "core/graph/refined.h"
#include "core/methods/clustering.h"

/* Reorders the points, before anything else refers to nodes. */
bool clustering_renumber(Clustering *result, const uint32_t *old_of_node, Task *task);

/* Searches `places`, which are the points or stand for them, and renumbers the points as the search
 * did. Then fills `graph`, `k`, `sigma` and `stats`. The caller frees `found`, also on failure. */
bool clustering_build_graph(Clustering *result, const Matrix *places, RefineRule rule,
                            Neighborhoods *found, Task *task);

/* Moves the eigenvalues into the result, with the first `clusters` vectors as its embedding, each
 * row scaled to unit length. */
bool clustering_take_spectrum(Clustering *result, Eigenpairs *pairs, Task *task);

/* Renumbers `node_labels`, which lie below `clusters`, from the largest cluster down, and drops
 * empty clusters. Fills `labels`, `sizes`, `confidence` and the cut weight.
 *
 * Both arrays hold one value a node and may be NULL. The default confidence is the neighbours'
 * vote, and the default outliers, which noise=mark labels as noise, are the nodes without edges. */
bool clustering_finish(Clustering *result, const float *confidence, const bool *outliers,
                       Task *task);

/* Fills the number of rows in each branch of the tree, if there is one. */
bool clustering_count_branches(Clustering *result, Error *error);
