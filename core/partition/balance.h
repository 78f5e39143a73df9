/* k-means with limits on the clusters' sizes (Bradley, Bennett and Demiriz, 2000).
 *
 * Each cluster has a price that is added to the squared distances from its centre. Prices rise
 * where a cluster is too large and fall where it is too small, which keeps every cluster convex.
 * Single moves then mend what is left. */
#pragma once

#include "core/partition/redraw.h"

/* In weight. */
typedef struct {
    double least, most;
} SizeLimits;

/* Starts from the labels of two or more clusters, and changes them. `met` says whether they keep to
 * the limits. With equal weights they always do, if any labels can. */
bool balance_sizes(const Drawing *drawing, SizeLimits limits, bool *met, Task *task);
