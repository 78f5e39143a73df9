/* All that a finished job's resources are made from, and its stored form (docs/storage.md).
 *
 * A "row" is a data row of the user's table, and a "point" is a row that was not skipped. The
 * clustering's own rows are the points. */
#pragma once

#include "api/read/schema.h"
#include "api/text/embedder.h"
#include "api/write/sink.h"
#include "core/methods/clustering.h"
#include "core/text/topics.h"

/* Never changed once made, so many threads may read it at once. */
typedef struct {
    size_t rows;
    bool *skipped;          /* a row; NULL if none is */
    uint32_t *row_of_point; /* ascending, from 0; NULL if no row is skipped */
    TextList ids;           /* a row; none unless `id` was given */
    Clustering clustering;
    int32_t *branch_of_cluster;   /* NULL without a tree */
    TextList names, branch_names; /* a cluster and a branch; none in a result of release 0.1 */
    Dataset values;               /* a point: its columns in the user's units */
    TextList columns;             /* the names of those */
    Schema schema;
    Embedder embedder; /* of the free text, whose vectors are the last columns of `values` */
    Topics topics;     /* a branch or, without a tree, a cluster; none without free text */
    bool borrowed;     /* private: the arrays lie in stored bytes */
} Result;

typedef enum {
    RESULT_LABELS, /* ids, labels, confidence, names and the tree: enough for labels at any cut */
    RESULT_WHOLE,
} ResultPart;

/* Writes the stored form in one pass. */
bool result_write(Sink *sink, const Result *result, Error *error);

/* Checks the part asked for, at the speed of a checksum, and touches no other bytes. Nothing large
 * is copied: the result borrows `stored`, which must be aligned as by malloc or mmap. */
bool result_open(Result *result, Bytes stored, ResultPart part, Error *error);

void result_free(Result *result);

/* Whether its values leave out or change any cell of the user's table. */
bool result_omits_cells(const Result *result);

static inline size_t result_row_of(const Result *result, size_t point) {
    return result->row_of_point ? result->row_of_point[point] : point;
}

/* The number that users know a cluster by, and how many numbers there are up to the last. */
static inline size_t result_number_of(const Result *result, size_t cluster) {
    return (size_t)clustering_number(&result->clustering, (int32_t)cluster);
}

static inline size_t result_numbers(const Result *result) {
    return result_number_of(result, result->clustering.clusters - 1) + 1;
}

static inline bool result_skipped(const Result *result, size_t row) {
    return result->skipped && result->skipped[row];
}
