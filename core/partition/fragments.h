/* A few rows that lie apart, such as those with a rare flag or with -999 for a missing value, cost
 * nothing to cut off. With the number of clusters given, each such fragment takes one, and leaves
 * two true clusters together. */
#pragma once

#include "core/partition/choose.h"

/* If a measured cut has fragments, splits those of its other clusters that show parts. The caller
 * then joins the smallest clusters away. `rows` has each node's number of rows. */
bool cut_split_for_fragments(Cut *cut, Network network, const double *rows, Choice choice,
                             Task *task);
