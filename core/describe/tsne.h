/* t-SNE (van der Maaten and Hinton, 2008) on a given graph of affinities. */
#pragma once

#include "core/base/graph.h"
#include "core/base/task.h"
#include "core/describe/place.h"

/* Each node pulls on those that it lists, and they on it, in proportion to its weights; so the
 * graph need not be symmetric. `places` hold a start at any scale, and then the map, in which
 * neighbours are about 1 apart. */
bool tsne_run(const Graph *affinities, Place *places, Task *task);
