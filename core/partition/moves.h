/* Improves a cut by moving boundary nodes, one at a time, to a neighbouring cluster, after Dhillon,
 * Guan and Kulis (2007). Only the boundary is visited, and no cluster is emptied. */
#pragma once

#include "core/graph/coarsen.h"
#include "core/partition/cut.h"

/* Improves a measured cut, which stays measured. */
bool cut_improve(Cut *cut, Network network, Task *task);

/* Carries a measured cut of the coarsest level up to `finest`, improving it on each level. */
bool cut_lift(Cut *cut, const Hierarchy *hierarchy, const Graph *finest, Task *task);
