/* The one score by which partitions are compared, whoever proposed them and however many clusters
 * they have. docs/methods.md works an example.
 *
 * Each cluster gets a belief from 0 to 1 that it is real: mostly from how little leaks through its
 * boundary, beside what would leak through a cut across it. The score is the information that the
 * labels give about a row, with each cluster's part counted as far as it is believed. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    double share;      /* of the rows */
    double points;     /* the nodes of the data's graph that it holds */
    double leak;       /* the geometric mean of its conductance and that toward one other cluster */
    double cohesion;   /* the conductance of a half of it */
    double gap;        /* between its halves in space; 0 without coordinates */
    double flatness;   /* 1 on a line or a plane, and near 0 among many dimensions */
    double separation; /* its silhouette, from the centres; 0 without coordinates */
} ClusterMeasure;

/* Who drew the boundaries. */
typedef enum { DRAWN_BY_GRAPH, DRAWN_BY_MEANS, DRAWN_BY_MIXTURE } Drawer;

/* A partition of a sketch. */
typedef struct {
    int32_t *labels; /* a node; no cluster is empty */
    size_t clusters;
    Drawer drawer;
    double resolution;        /* of the modularity that it raised, or 0 */
    ClusterMeasure *measures; /* a cluster */

    double explained; /* the share of the variance; 1 without coordinates */
    uint64_t hash;
} Proposal;

typedef struct {
    double compactness; /* 0 asks for natural groups, and 1 for compact segments of useful size */
    /* A graph's cut follows the gaps that chance leaves, so a true boundary leaks more. Among
     * partitions into equally many clusters, one drawn by a mixture is allowed for that. */
    bool settled;
} Aim;

/* At least 0; higher is better. */
double proposal_score(const Proposal *proposal, Aim aim);

/* The mean belief in its clusters, each weighed as in the score. */
double proposal_belief(const Proposal *proposal);

/* Of its labels, in nats. */
double proposal_entropy(const Proposal *proposal);
