/* The outcome of a clustering, as plain arrays that can be stored and read back. */
#pragma once

#include "core/base/graph.h"
#include "core/base/matrix.h"
#include "core/base/options.h"
#include "core/graph/stats.h"
#include "core/space/space.h"
#include "core/tree/offers.h"

enum { LABEL_NOISE = -1 };

typedef struct Clustering Clustering;

/* Lets a refit change the labels that method=auto found, before the tree is built around them.
 * `found` has its points, masses, graph and rows. No cluster is empty, before or after. */
typedef struct {
    bool (*revise)(void *context, const Clustering *found, int32_t *node_labels, size_t *clusters,
                   Task *task);
    void *context;
} Reviser;

/* Lets a model of the rows offer partitions of the nodes. `found` is as for a Reviser. The answer
 * is the best offer, or the best with `used.clusters`. Without such an offer the graph decides. */
typedef struct {
    bool (*propose)(void *context, const Clustering *found, Offers *offers, Task *task);
    void *context;
} Proposer;

/* Rows that are equal may share a node, and nodes are in whatever order computes fastest. */
struct Clustering {
    Proposer proposer; /* set before the method runs, or empty */
    Reviser reviser;   /* likewise */
    Options used;      /* defaults resolved; `clusters` stays 0 if the method chose it */
    size_t rows, clusters;
    int32_t *labels;   /* a row: 0 is the largest cluster, ties by first row; or LABEL_NOISE */
    float *confidence; /* a row, in [0, 1] */
    size_t *sizes;     /* a cluster */
    int32_t *numbers; /* a cluster: the number that users see, ascending; NULL if it is the label */
    size_t next_number; /* with `numbers`: the first that no cluster has ever had */
    Alternative alternatives[ALTERNATIVES_MAX]; /* best first, without the chosen number */
    size_t alternative_count;
    double *eigenvalues; /* ascending */
    size_t eigenvalue_count;

    ClusterTree tree;    /* without leaves if the method makes none */
    Structure structure; /* measured only where there is a tree */

    Space space;
    double *masses; /* a node: the weight of its rows; NULL if each has one row that counts once */
    uint32_t *node_of_row;
    Matrix points;        /* a node: its transformed coordinates (for asc, the prototypes) */
    Graph graph;          /* the mutual graph over the nodes */
    uint32_t *k;          /* a node: how many neighbours it listed; NULL for asc */
    float *sigma;         /* a node: its local scale */
    int32_t *node_labels; /* a node: its cluster, never LABEL_NOISE */
    GraphStats stats;

    /* Node i's spectral coordinates are row embedding_row[i], or row i if that array is NULL.
     * Nodes that were merged before the solve share a row. */
    Matrix embedding;
    uint32_t *embedding_row;

    /* What else the method needs for new rows, in its own layout: for spectralnet, the networks. */
    float *model;
    size_t model_size;
};

static inline int32_t clustering_number(const Clustering *clustering, int32_t label) {
    return clustering->numbers && label >= 0 ? clustering->numbers[label] : label;
}

void clustering_free(Clustering *clustering);
