/* What each cluster is like, in the units of the clustered table. Linear in its size. */
#pragma once

#include "core/base/task.h"
#include "core/describe/range.h"
#include "core/methods/clustering.h"

enum { TRAITS_MAX = 5, TYPICAL_ROWS_MAX = 3 };

/* A column that sets a cluster apart. A category counts as a column of 0s and 1s for one level. */
typedef struct {
    size_t col, level;
    double effect; /* its mean less that of the other rows, in deviations of the whole column */
    double mean, others_mean;
    Range range, overall;
} Trait;

typedef struct {
    double confidence;        /* the mean over its rows */
    Trait traits[TRAITS_MAX]; /* strongest first */
    size_t trait_count;
    size_t typical[TYPICAL_ROWS_MAX]; /* the rows nearest to its mean, in deviations */
    size_t typical_count;
} ClusterProfile;

/* A mean leaves out missing cells. It is NaN for a category, and where there are no cells. */
typedef struct {
    double *mean, *deviation; /* a column, over all rows */
    Matrix means;             /* a cluster */
    ClusterProfile *clusters;
} Profile;

bool profile_clusters(const Clustering *clustering, const Dataset *values, Profile *profile,
                      Task *task);
void profile_free(Profile *profile);
