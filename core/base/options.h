/* What a caller may ask of a clustering. A zeroed struct asks for every default. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "core/base/memory.h"

/* These numbers are stored, so new constants go at the end. */
typedef enum { METHOD_AUTO, METHOD_PAPER, METHOD_SPECTRALNET, METHOD_ASC } Method;
typedef enum { SCALE_AUTO, SCALE_NONE, SCALE_STANDARD, SCALE_ROBUST, SCALE_RANGE, SCALE_LOG } Scale;
typedef enum { METRIC_EUCLIDEAN, METRIC_COSINE, METRIC_HAVERSINE, METRIC_AUTO } Metric;
typedef enum { GOAL_GROUPS, GOAL_SEGMENTS, GOAL_AUTO } Goal;
typedef enum { REDUCE_NONE, REDUCE_AUTO } Reduce;
typedef enum { NEIGHBORS_AUTO, NEIGHBORS_EXACT, NEIGHBORS_APPROXIMATE } NeighborMode;
typedef enum { NOISE_ASSIGN, NOISE_MARK } NoiseMode;
typedef enum { QUANTIZER_KMEANS, QUANTIZER_SOM } Quantizer;
typedef enum { SIMILARITY_CONN, SIMILARITY_LOCAL, SIMILARITY_HYBRID } Similarity;

enum { DEFAULT_MAX_CLUSTERS = 100, PAPER_BASELINE = 7, K_MAX_PER_BASELINE = 20 };

/* A count of 0 leaves the choice to the method. */
typedef struct {
    Method method;
    size_t clusters, max_clusters;
    size_t min_size, max_size; /* rows in a cluster, each as often as it counts; 0 is no limit */
    Goal goal;
    Reduce reduce;
    size_t baseline, k_max;
    Scale scale;
    Metric metric;
    NeighborMode neighbors;
    NoiseMode noise;
    uint64_t seed;
    Quantizer quantizer;    /* asc */
    Similarity similarity;  /* asc */
    size_t prototypes;      /* asc */
    size_t fixed_neighbors; /* spectralnet: pair each point with this many, not its refined ones */
} Options;

static inline size_t options_most_clusters(const Options *options) {
    return options->clusters ? options->clusters : options->max_clusters;
}

/* Gives `baseline` this value and `k_max` its default, where they are still 0. */
static inline void options_settle_baseline(Options *options, size_t baseline) {
    if (options->baseline == 0)
        options->baseline = baseline;
    if (options->k_max == 0)
        options->k_max = size_product(K_MAX_PER_BASELINE, options->baseline);
}
