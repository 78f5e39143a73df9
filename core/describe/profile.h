/* What each cluster is like, in the units of the clustered table. Linear in its size. */
#pragma once

#include "core/base/task.h"
#include "core/methods/clustering.h"

enum { TRAITS_MAX = 5, TYPICAL_ROWS_MAX = 3 };

/* The values at the 10th, 50th and 90th percentile. */
typedef struct {
    double low, median, high;
} Range;

/* A column that sets a cluster apart. */
typedef struct {
    size_t col;
    double effect; /* its mean less that of the other rows, in deviations of the whole column */
    double others_mean;
    Range range, overall;
} Trait;

typedef struct {
    double confidence;        /* the mean over its rows */
    Trait traits[TRAITS_MAX]; /* strongest first */
    size_t trait_count;
    size_t typical[TYPICAL_ROWS_MAX]; /* the rows nearest to its mean, in deviations */
    size_t typical_count;
} ClusterProfile;

typedef struct {
    double *mean, *deviation; /* a column, over all rows */
    Matrix means;             /* a cluster */
    ClusterProfile *clusters;
} Profile;

bool profile_clusters(const Clustering *clustering, const Matrix *values, Profile *profile,
                      Task *task);
void profile_free(Profile *profile);
