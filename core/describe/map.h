/* A flat picture of rows that makes no use of their labels, so that clusters which overlap are seen
 * to. Near rows lie together; the distances between groups mean little.
 *
 * Up to 10,000 distinct rows are laid out by t-SNE on their nearest neighbours, from their first
 * two principal components. Every other row goes among the nearest of those landmarks. A row's
 * place depends neither on the threads nor on which rows are asked for. */
#pragma once

#include "core/describe/place.h"
#include "core/describe/rows.h"

/* Fills a place for each row of `wanted`. `values` are the rows that were clustered. */
bool map_rows(const Clustering *clustering, const Dataset *values, const RowSample *wanted,
              Place *places, Task *task);
