/* The widest gap of a spectrum belongs to the best separated clusters, and hides finer ones. So
 * each cluster is looked at alone, and split where it has a neck. */
#pragma once

#include "core/partition/choose.h"

/* Splits the clusters of a measured cut, and their parts in turn, up to `choice.most`. */
bool cut_split(Cut *cut, Network network, Choice choice, Task *task);

/* Less strict: splits each `chosen` cluster once, if on its own it would not pass for one. */
bool cut_split_freely(Cut *cut, Network network, const bool *chosen, Choice choice, Task *task);
