/* Where each branch of the tree has its middle: on the globe, or among the nodes of a graph. */
#pragma once

#include "core/describe/histograms.h"

/* In degrees. `spread` is the root of the rows' mean squared angle from the centre, and NaN if the
 * branch has no row with a place. */
typedef struct {
    double latitude, longitude, spread;
} GlobeCenter;

/* False if the dataset does not have both. */
bool find_globe_columns(const Dataset *values, size_t *latitude, size_t *longitude);

/* Fills one for each of branch_count(). The dataset has those columns. */
bool globe_centers(const Clustering *clustering, const Dataset *values, GlobeCenter *centers,
                   Error *error);

enum { NO_HUB = -1 };

/* The row with the most weight of edges in a leaf, or in each of a branch's two parts. */
typedef struct {
    int64_t rows[2]; /* the stronger first, or NO_HUB */
    double degrees[2];
} Hubs;

/* Fills one for each of branch_count(). */
void graph_hubs(const Clustering *clustering, Hubs *hubs);
