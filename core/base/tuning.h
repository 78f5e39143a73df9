/* Every fitted number that shapes the labels of method=auto, from the graph to the tree. */
#pragma once

#include <stdbool.h>

/* The graph. */
static const double BASELINE_MIN = 6;
static const double LINE_DIMENSION = 1.2;
static const double RIBBON_DIMENSION = 1.6;
static const double FAINT_SHARE = 0.01;
static const double DENSITY_MIN = 0.001;
static const double CLOSE_NEIGHBORS = 4;
static const double FAR_SHARE = 0.003;

/* The proposals. */
static const double SKETCH_NODES = 3000;
static const double SKETCH_NODES_PER_CLUSTER = 16;
static const double SPECTRAL_CLUSTERS = 32;
static const double RESOLUTION_STEP = 1.7;

/* The score. */
static const double SCORE_BIAS = -3.3;
static const double SCORE_PER_LEAK = 2.7;
static const double SCORE_PER_FLATNESS = -3.1;
static const double SCORE_PER_SEPARATION = 2;
static const double CHANCE_LEAK = 0.14;
static const double SURPRISE_POWER = 0.8;
static const double DRAWN_LEAK = 0.33;
static const double SEGMENT_PRICE = 1.1;
static const double WEAK_COMPACTNESS = 0.1;

static const double CHANCE_ODDS = 3.5;
/* The verdict and the levels. */
static const double CLEAR_BELIEF = 0.6;
static const double CHANCE_BELIEF = 0.31;
static const double LEVEL_SPACING = 0.25;

/* A build for `make bench-ablation` leaves out the step that KITH_WITHOUT names. */
#ifdef KITH_ABLATION
#include <stdlib.h>
#include <string.h>

static inline bool step_runs(const char *name) {
    const char *without = getenv("KITH_WITHOUT");
    return !without || strcmp(without, name) != 0;
}
#else
static inline bool step_runs(const char *name) {
    return name;
}
#endif
