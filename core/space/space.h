/* How the rows of a dataset become points, kept so that new rows can take the same steps:
 *
 *     cells → codebook → slots → map → transform → point
 *
 * Plain numbers that need only scaling take the last step alone. */
#pragma once

#include "core/base/task.h"
#include "core/space/coding.h"
#include "core/space/transform.h"

enum { MAP_LANES = 16 }; /* a row of the map is padded to a multiple of this */

typedef struct {
    Codebook book; /* without columns if the cells are the slots */
    Matrix donors; /* rows of slots, the nearest of which fills a row's gaps; may be empty */
    float *map;    /* a slot: what it adds to each coordinate; NULL if the slots are those */
    Transform transform;
    bool categorical; /* categories carry so much of the weight that latent classes give the labels
                       */
} Space;

/* Fits to a sample, which does not depend on the order of the rows. In `used`, the metric is
 * replaced by the one that was chosen, and so is SCALE_AUTO if one of the plain scales will do. */
bool space_fit(const Dataset *data, Options *used, Space *space, Task *task);

/* The columns of the datasets that it takes, and the coordinates of its points. */
size_t space_columns(const Space *space);
size_t space_dimensions(const Space *space);

/* Creates `points`, one for each of `count` rows from `first` on. They are finite, and each depends
 * on its own row alone. */
bool space_apply(const Space *space, const Dataset *data, size_t first, size_t count,
                 Matrix *points, Task *task);

/* The share of the columns' weight that lies in the cells that a row has, from 0 to 1. The space
 * has a codebook. */
double space_coverage(const Space *space, const Dataset *data, size_t row);

/* Multiplies each row's confidence by that share. */
void space_discount(const Space *space, const Dataset *data, float *confidence, const Task *task);

/* How a column is used, in the words of `input.prepared`. */
typedef struct {
    const char *kind, *transform;
    double weight;
} Preparation;

Preparation space_preparation(const Space *space, const Options *used, FeatureKind kind,
                              size_t col);

/* The most bytes that fitting holds, and the most coordinates that it gives. */
size_t space_memory(size_t rows, size_t cols);

static inline size_t map_stride(size_t dimensions) {
    return (dimensions + MAP_LANES - 1) / MAP_LANES * MAP_LANES;
}

bool space_copy(Space *copy, const Space *space, Error *error);
void space_free(Space *space);

const char *feature_kind_name(FeatureKind kind);
