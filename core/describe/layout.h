/* A flat picture of rows that have many columns: near rows lie together and clusters lie apart.
 *
 * A few thousand landmark rows start from their spectral coordinates and are refined on their
 * neighbour graph. Every other row goes beside the landmarks of its cluster that are nearest to it.
 * A row's place depends only on the clustering: not on the threads, nor on which rows are asked
 * for. Distances between clusters in the picture mean little. */
#pragma once

#include "core/base/task.h"
#include "core/describe/place.h"
#include "core/describe/rows.h"

/* Fills a place for each row of `wanted`. `values` are the rows that were clustered. */
bool layout_rows(const Clustering *clustering, const Dataset *values, const RowSample *wanted,
                 Place *places, Task *task);
