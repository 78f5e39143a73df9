/* The one score by which partitions are compared, whoever proposed them and however many clusters
 * they have. docs/methods.md works an example.
 *
 * Each cluster gets a belief from 0 to 1 that it is real: mostly from how little leaks through its
 * boundary, beside what would leak through a cut across it. The score is the information that the
 * labels give about a row, with each cluster's part counted as far as it is believed. */
#pragma once

#include "core/partition/cohesion.h"

typedef struct {
    double share;      /* of the rows */
    double points;     /* the nodes of the data's graph that it holds */
    double leak;       /* the geometric mean of its conductance and that toward one other cluster */
    Inside inside;     /* how it would split */
    double density;    /* its volume a point, over that of all */
    double flatness;   /* 1 on a line or a plane, and near 0 among many dimensions */
    double separation; /* its silhouette, from the centres; 0 without coordinates */
} ClusterMeasure;

typedef struct {
    double score;       /* as natural groups */
    double mean, least; /* of the clusters' beliefs; the mean weighs them as the score does */
} Belief;

/* Who drew the boundaries. */
typedef enum { DRAWN_BY_GRAPH, DRAWN_BY_MEANS, DRAWN_BY_MIXTURE } Drawer;

/* A partition of a sketch. */
typedef struct {
    int32_t *labels; /* a node; no cluster is empty */
    size_t clusters;
    Drawer drawer;
    double resolution;        /* of the modularity that it raised, or 0 */
    ClusterMeasure *measures; /* a cluster */

    Belief belief;
    double explained; /* the share of the variance; 1 without coordinates */
    uint64_t hash;
} Proposal;

typedef enum {
    AIM_GROUPS,
    AIM_SURE_GROUPS, /* those whose every cluster is beyond doubt come first, however small */
    AIM_SEGMENTS,    /* compact, and of useful size */
} AimKind;

typedef struct {
    AimKind kind;
    /* A graph's cut follows the gaps that chance leaves, so a true boundary leaks more. Among
     * partitions into equally many clusters, one drawn by a mixture is allowed for that. */
    bool settled;
} Aim;

/* From the measures. `allowed` makes the allowance for a mixture. */
Belief proposal_believe(const Proposal *proposal, bool allowed);

/* A usual level of a test. */
static const double SURE_DOUBT = 0.01;

static inline bool belief_is_sure(Belief belief) {
    return belief.least >= 1 - SURE_DOUBT;
}

/* At least 0; higher is better. */
double proposal_score(const Proposal *proposal, Aim aim);

/* Of its labels, in nats. */
double proposal_entropy(const Proposal *proposal);

/* Whether no other partition into as many groups is worth a search: its clusters are clear and
 * about even, and less than half of one point's edges cross any border. */
bool proposal_is_final(const Proposal *proposal);
