/* All that is needed to label new rows, at any cut of the tree. Its size is bounded whatever the
 * number of fitted rows. */
#pragma once

#include "core/base/graph.h"
#include "core/base/options.h"
#include "core/model/drift.h"
#include "core/space/space.h"
#include "core/tree/tree.h"

enum { MODEL_POINTS_MAX = 1 << 15, MODEL_NEIGHBORS_MAX = 1024 };
enum { MODEL_CLUSTERS_MAX = 4096, MODEL_NUMBERS_MAX = 1 << 20 };

/* Bits of a point's marks. These numbers are stored. */
enum { MARK_NOISE = 1, MARK_ISOLATED = 2 };

/* The points that stand for the fitted rows. */
typedef struct {
    Matrix points;
    double *masses;    /* the weight of its rows */
    int32_t *labels;   /* its cluster, also if it is noise */
    int32_t *leaves;   /* its leaf of the tree; NULL if there is no tree */
    float *confidence; /* the mean of its rows, had they no gaps */
    float *sigma;      /* its local scale */
    uint8_t *marks;
    Graph graph; /* some neighbours of each, without weights */
} Landmarks;

/* Room for `count` of them, zeroed, without the graph. Free their model also on failure. */
bool landmarks_create(Landmarks *landmarks, size_t count, size_t cols, bool has_tree, Error *error);

typedef struct {
    Space space;
    Scale scale; /* with `metric`, what the space was fitted with */
    Metric metric;
    size_t rows, clusters;
    size_t *sizes;      /* a cluster */
    int32_t *numbers;   /* a cluster: the number that users see; NULL if it is the label */
    size_t next_number; /* the first that no cluster has ever had */
    ClusterTree tree;   /* its nodes are the landmarks */

    Landmarks landmarks;
    size_t neighbors;       /* the nearest landmarks that may vote on a row; 0 takes any near one */
    size_t baseline, k_max; /* of the rule that picks the voters among those */
    bool marks_noise;
    double reach;   /* nearly all fitted rows lie within this many sigmas of some other landmark */
    float *network; /* for spectralnet, which then gives the labels */
    size_t network_size;

    DriftBaseline drift;
    bool borrowed; /* the landmarks and `drift` are someone else's too, as the rest always is */
} Model;

void model_free(Model *model);

/* The bytes that it owns. */
size_t model_memory(const Model *model);

static inline int32_t model_number(const Model *model, int32_t label) {
    return model->numbers && label >= 0 ? model->numbers[label] : label;
}
