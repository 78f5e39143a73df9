/* Moves the borders between compact clusters after their centres, by one step of k-means with
 * slack: a node changes cluster only if it lies well past the middle between the two centres. */
#pragma once

#include "core/model/overlap.h"

/* Clusters that the `fresh` fit finds too stay as they are, and so do nodes that the earlier fit
 * had. None of `current` is empty, before or after. */
bool recenter_labels(const Overlay *overlay, Labelling fresh, Labelling *current, Task *task);
