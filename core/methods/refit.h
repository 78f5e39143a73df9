/* Clusters new rows in the space of an earlier model, starting from its clusters and keeping their
 * numbers. Only method=auto starts from them; the others' clusters are matched afterwards. */
#pragma once

#include "core/methods/clustering.h"
#include "core/model/lineage.h"

/* What a refit tells beside its clustering. A zeroed one may be freed. */
typedef struct {
    Lineage lineage;
    int32_t *placed; /* a node: the cluster that the earlier model gives it */
} Refit;

/* On failure the task holds the error, and both results are empty. */
bool cluster_refit(const Dataset *data, const Options *options, const Model *earlier,
                   Clustering *result, Refit *refit, Task *task);
void refit_free(Refit *refit);

/* The bytes that it holds beyond those of cluster_memory. */
size_t refit_memory(size_t rows, const Options *options, const Model *earlier);
