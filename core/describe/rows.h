/* Ways to pick and order the rows of a clustering. A group is a cluster, or after the last cluster
 * the rows marked as noise. */
#pragma once

#include "core/base/task.h"
#include "core/methods/clustering.h"

static inline size_t group_count(const Clustering *clustering) {
    return clustering->clusters + 1;
}

static inline size_t group_of_row(const Clustering *clustering, size_t row) {
    int32_t label = clustering->labels[row];
    return label == LABEL_NOISE ? clustering->clusters : (size_t)label;
}

static inline size_t noise_rows(const Clustering *clustering) {
    size_t rows = clustering->rows;
    for (size_t i = 0; i < clustering->clusters; i++)
        rows -= clustering->sizes[i];
    return rows;
}

/* NULL if the clustering has no embedding. */
static inline const double *embedding_of_row(const Clustering *clustering, size_t row) {
    uint32_t node = clustering->node_of_row[row];
    if (clustering->embedding.cols == 0)
        return NULL;
    return matrix_row(&clustering->embedding,
                      clustering->embedding_row ? clustering->embedding_row[node] : node);
}

/* Whether a cell is the code of one of so many levels. A missing cell is not. */
static inline bool is_level(double cell, size_t levels) {
    return cell >= 0 && cell < (double)levels;
}

static inline double weight_of_row(const Dataset *values, size_t row) {
    return values->weights ? values->weights[row] : 1;
}

/* Creates `points`: those rows of `values` as the clustering saw them. The rows of a graph have no
 * values, and get their spectral coordinates. */
bool points_of_rows(const Clustering *clustering, const Dataset *values, const uint32_t *rows,
                    size_t count, Matrix *points, Task *task);

typedef struct {
    size_t count;
    uint32_t *rows; /* ascending; the owner frees it */
} RowSample;

/* `limit` rows, or all if there are no more, and the same ones every time. Groups are represented
 * in proportion, except that small ones get a few dozen rows each where the limit has room. */
bool rows_sample(const Clustering *clustering, size_t limit, RowSample *sample, Error *error);

/* Group g holds order[starts[g]] up to order[starts[g + 1]], which are ascending. */
typedef struct {
    size_t *starts;
    uint32_t *order; /* positions in the sample, or rows if there was none */
} Grouping;

/* Sorts a sample by group, or all rows if it is NULL. */
bool rows_group(const Clustering *clustering, const RowSample *sample, Grouping *grouping,
                Error *error);
void grouping_free(Grouping *grouping);

static inline size_t grouping_size(const Grouping *grouping, size_t group) {
    return grouping->starts[group + 1] - grouping->starts[group];
}
