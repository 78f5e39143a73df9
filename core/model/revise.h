/* The clusters of a refit: the earlier ones, changed only as far as the new data demands.
 *
 * Every node starts in the cluster that the earlier model gives it. The clusters of a fresh fit
 * then serve as proposals, and one is taken only where the data itself has changed: rows have come
 * where there were none, a cluster has lost its rows, or a gap has opened or closed. */
#pragma once

#include "core/model/overlap.h"

/* Replaces the labels of a fresh fit, and holds to `clusters` and `max_clusters`. No cluster is
 * empty, before or after. */
bool revise_labels(const Overlay *overlay, const Options *used, Labelling *fresh, Task *task);
