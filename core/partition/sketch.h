/* A graph whose nodes each sum up a group of rows: all that proposing and scoring need of them. */
#pragma once

#include "core/base/matrix.h"
#include "core/partition/cut.h"

/* What is to be clustered. All of it is borrowed. */
typedef struct {
    const Graph *graph;      /* symmetric, with weights above 0 and no loops */
    Matrix points;           /* a node; without columns if there are no coordinates */
    const double *masses;    /* a node: the weight of its rows; NULL if that is 1 */
    const float *dimensions; /* a node: the intrinsic one; NULL counts as many */
    size_t pieces;           /* the components that it has without its weak edges */
    bool unskewed;           /* some coordinates are amounts whose tails were drawn in */
} DataGraph;

typedef struct {
    double rows;     /* their weight */
    double points;   /* the nodes of the data's graph */
    double scatter;  /* the rows' squared distances from their centre */
    double flatness; /* the mean over the points */
} Digest;

typedef struct {
    Graph graph;
    bool owns_graph;
    double *volumes; /* a node: the weight of its edges, those inside it included; above 0 */
    Digest *digests; /* a node */
    Matrix centers;  /* a node; without columns if there are no coordinates */
} Sketch;

/* Sums up the data's nodes by `group`, or takes them one by one if that is NULL. `network` is the
 * graph between the groups, and is borrowed. */
bool sketch_create(const DataGraph *data, const uint32_t *group, Network network, Sketch *sketch,
                   Task *task);

/* The same, with a graph of its own. */
bool sketch_of_groups(const DataGraph *data, const int32_t *labels, size_t groups, Sketch *sketch,
                      Task *task);

/* One node for each label of a finer sketch. No label is unused. */
bool sketch_contract(const Sketch *fine, const int32_t *labels, size_t groups, Sketch *sketch,
                     Task *task);
void sketch_free(Sketch *sketch);

static inline Network sketch_network(const Sketch *sketch) {
    return (Network){&sketch->graph, sketch->volumes};
}

static inline double data_mass(const DataGraph *data, size_t node) {
    return data->masses ? data->masses[node] : 1;
}

/* The weight of all its rows. */
double data_rows(const DataGraph *data);

/* Creates the weights of the nodes' rows, as k-means takes them. */
bool sketch_rows(const Sketch *sketch, double **rows, Error *error);
