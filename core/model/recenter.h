/* Moves the borders between compact clusters after their centres (Lloyd, 1982), once they have come
 * to explain noticeably less of the variance than they could. */
#pragma once

#include "core/model/overlap.h"

/* Clusters that the `fresh` fit finds too stay as they are. None of `current` is empty, before or
 * after. */
bool recenter_labels(const Overlay *overlay, Labelling fresh, Labelling *current, Task *task);
