/* Typed columns in the user's units, as a reader hands them on. A cell is one number: a category
 * is its code from 0, a time is in seconds since 1970, and a missing cell is NaN. In new rows,
 * a code past the levels is a category that was not seen before. */
#pragma once

#include <stdint.h>

#include "core/base/matrix.h"

/* These numbers are stored. */
typedef enum {
    FEATURE_NUMBER,
    FEATURE_CATEGORY,
    FEATURE_BOOLEAN, /* a category whose codes are 0 for false and 1 for true */
    FEATURE_TIME,
    FEATURE_LATITUDE,
    FEATURE_LONGITUDE,
    FEATURE_EMBEDDING, /* one coordinate of a vector, such as that of a text */
} FeatureKind;

/* Stored as it lies in memory, so it has no padding. */
typedef struct {
    FeatureKind kind;
    uint32_t weighed;  /* whether the user set `importance` */
    size_t levels;     /* of a category or a boolean */
    double importance; /* what they set */
} Feature;

/* The cells lie row after row, in `singles` if that is set and otherwise in `values`. */
typedef struct {
    size_t rows, cols;
    double *values;
    float *singles;
    bool borrowed;     /* the cells belong to someone else, such as a mapped file */
    bool typed;        /* the reader looked for categories, as under features=all */
    Feature *features; /* a column; NULL if all are plain numbers */
    double *weights;   /* a row: how many times it counts, above 0; NULL if each counts once */
} Dataset;

void dataset_free(Dataset *data);

/* Copies `count` rows from `first` on, as doubles. */
void dataset_read(const Dataset *data, size_t first, size_t count, double *cells);

bool dataset_has_gap(const Dataset *data, size_t row);

/* Creates `picked` from the listed rows, in doubles and without weights. */
bool dataset_pick(const Dataset *data, const uint32_t *rows, size_t count, Dataset *picked,
                  Error *error);

static inline double dataset_cell(const Dataset *data, size_t row, size_t col) {
    size_t at = row * data->cols + col;
    return data->singles ? data->singles[at] : data->values[at];
}

static inline FeatureKind dataset_kind(const Dataset *data, size_t col) {
    return data->features ? data->features[col].kind : FEATURE_NUMBER;
}

static inline bool dataset_is_categorical(const Dataset *data, size_t col) {
    FeatureKind kind = dataset_kind(data, col);
    return kind == FEATURE_CATEGORY || kind == FEATURE_BOOLEAN;
}

/* Plain numbers, which stay the matrix's own. */
static inline Dataset dataset_of(const Matrix *matrix) {
    return (Dataset){matrix->rows, matrix->cols, matrix->values, .borrowed = true};
}

/* The cells of a dataset that holds doubles, which stay its own. */
static inline Matrix dataset_matrix(const Dataset *data) {
    return (Matrix){data->rows, data->cols, data->values};
}
