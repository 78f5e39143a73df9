/* Builds the tree around an answer. The other levels are bent to nest with it, and merges of small
 * pieces fill in between and below them. */
#pragma once

#include "core/tree/ranking.h"

/* `answer` labels the data's nodes, and is a cut of the tree. Fills all but the tree's sizes. */
bool tree_grow(const DataGraph *data, const Overview *overview, const Ranking *ranking,
               Ranked answer, ClusterTree *tree, Task *task);
