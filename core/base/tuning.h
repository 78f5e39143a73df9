/* Every fitted number that shapes the labels of method=auto, from the graph to the tree.
 * docs/accuracy.md says on which data they were chosen. */
#pragma once

#include <stdbool.h>

/* The graph. */

/* With fewer neighbours, chance breaks a plane into fragments. */
static const double BASELINE_MIN = 6;
/* Data under the first dimension is a line, which needs the most neighbours to stay whole. From the
 * second on it needs no more than a plane. */
static const double LINE_DIMENSION = 1.2, RIBBON_DIMENSION = 1.6;
/* What is left of an edge that only one end lists, or that crosses a gap. */
static const double FAINT_SHARE = 0.01;
/* The least weight of a sparse point, so that noise stays tied to its nearest cluster. */
static const double DENSITY_MIN = 0.001;
/* A point's closest neighbours: UMAP's log2(15). */
static const double CLOSE_NEIGHBORS = 4;
/* A step between neighbours is a gap if chance makes it this seldom. */
static const double GAP_CHANCE = 1e-4;
/* What is left of the farthest edge among many dimensions. */
static const double FAR_SHARE = 0.003;

/* The proposals. These bound the cost of the search. */
static const double SKETCH_NODES = 3000, SKETCH_NODES_PER_CLUSTER = 16;
static const double SKETCH_EDGES = 128; /* a node */
static const double SPECTRAL_CLUSTERS = 32;
static const double RESOLUTION_STEP = 1.7;

/* The log odds that a cluster is real. They were fitted together, to raise the ARI of the proposal
 * that wins. The one for density was set by hand, on shapes with noise. */
static const double SCORE_BIAS = -2.35;
static const double SCORE_PER_LEAK = -3.05;     /* for the logarithm of leak over cohesion */
static const double SCORE_PER_FLATNESS = -4.3;  /* chance leaves wider gaps in a plane */
static const double SCORE_PER_BOTTLENECK = 1.8; /* in a plane: the logarithm of its narrowness */
static const double SCORE_PER_GAP = -3.6;       /* in a plane: the gap between its halves */
static const double SCORE_PER_DENSITY = 0.15;   /* in a plane: noise between clusters is sparse */
static const double SCORE_PER_SEPARATION = 1.2; /* among many dimensions: its silhouette's odds */
/* Both are divided by the cluster's points. A few may leak nothing by chance, and among many
 * such groups a search finds some that do, but then they lie no closer than other points. */
static const double CHANCE_LEAK = 0.02, CHANCE_ODDS = 19;

/* The score of a partition. */

/* At 1 it counts the labels' entropy, which prefers every believed split, however fine. */
static const double SURPRISE_POWER = 0.7;
/* The price of a small cluster that is not believed, which would else cost nothing. */
static const double CRUMB_PRICE = 1.3, DOUBT_POWER = 0.35;
/* The part of a mixture's leak that counts. A cut of the graph follows the gaps of chance. */
static const double DRAWN_LEAK = 0.5, DRAWN_LEAK_IN_A_PLANE = 0.35;
/* The power of the number of segments by which their worth is divided. */
static const double SEGMENT_PRICE = 1.1;

/* A cluster with more of the rows than this is no segment, if it has parts. */
static const double SEGMENT_SHARE = 2.0 / 3;

/* A proposal's vote weighs its share of the best score to this power, or a higher one. Another is
 * taken only if it agrees with the votes by this much more, so that small clusters stay. */
static const double VOTE_POWER = 8, VOTE_MARGIN = 0.04;

/* The verdict and the levels. */

/* One blob, of any shape and size, scores less than this 19 times in 20. */
static const double CHANCE_SCORE = 0.3;
/* From this mean belief on, the groups are clear. */
static const double CLEAR_BELIEF = 0.6;
/* Levels differ by this much entropy, in nats: about 1.3 times the clusters. */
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
