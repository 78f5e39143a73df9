/* Finds the communities of a graph: groups with more weight inside than chance would put there. */
#pragma once

#include "core/partition/cut.h"

/* A measured cut of high modularity. A `resolution` above 1 gives smaller groups. The method is
 * that of Blondel and others (2008), with moves on the way back to the finest level (Rotta and
 * Noack, 2011). A `careful` one is a consensus of several runs (Ovelgoenne and Geyer-Schulz, 2013).
 * Its seed is fixed. */
bool louvain_cut(Network network, double resolution, bool careful, Cut *cut, Task *task);
