/* Brings a refit's clusters to a given number, by the fewest joins or splits. The fresh fit says
 * which clusters belong together, and where one should be parted. */
#pragma once

#include "core/model/overlap.h"

/* `wanted` lies between the numbers of the two. None of `current` is empty, before or after. */
bool recount_labels(const Overlay *overlay, Labelling fresh, size_t wanted, Labelling *current,
                    Task *task);
