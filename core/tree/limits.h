/* Makes a partition keep to `min_size` and `max_size`.
 *
 * Where the number of clusters is free, small clusters join a neighbour and large ones are split,
 * so that the rest stay as they are. Otherwise k-means with limits draws all of them anew. */
#pragma once

#include "core/base/options.h"
#include "core/tree/nest.h"

/* Refuses limits that no partition of the data can meet, where the counts alone show that. */
bool limits_check(const DataGraph *data, const Options *options, Error *error);

/* `places` has coordinates for each node. `changed` says whether any label had to change. */
bool limits_enforce(const DataGraph *data, const Matrix *places, const Options *options,
                    Layer *layer, bool *changed, Task *task);
