/* All that a finished job's resources are made from, and its stored form (docs/storage.md).
 *
 * A "row" is a data row of the user's table, and a "point" is a row that was not skipped. The
 * clustering's own rows are the points. */
#pragma once

#include "api/read/schema.h"
#include "api/write/sink.h"
#include "core/methods/clustering.h"

/* Never changed once made, so many threads may read it at once. */
typedef struct {
    size_t rows;
    bool *skipped;          /* a row; NULL if none is */
    uint32_t *row_of_point; /* ascending, from 0; NULL if no row is skipped */
    TextList ids;           /* a row; none unless `id` was given */
    Clustering clustering;
    Dataset values;   /* a point: its columns in the user's units */
    TextList columns; /* the names of those */
    Schema schema;
    bool borrowed; /* private: the arrays lie in stored bytes */
} Result;

typedef enum {
    RESULT_LABELS, /* rows, ids, labels and confidence: enough for job_write and for /labels */
    RESULT_WHOLE,
} ResultPart;

/* Writes the stored form in one pass. */
bool result_write(Sink *sink, const Result *result, Error *error);

/* Checks the part asked for, at the speed of a checksum, and touches no other bytes. Nothing large
 * is copied: the result borrows `stored`, which must be aligned as by malloc or mmap. */
bool result_open(Result *result, Bytes stored, ResultPart part, Error *error);

void result_free(Result *result);

static inline size_t result_row_of(const Result *result, size_t point) {
    return result->row_of_point ? result->row_of_point[point] : point;
}

static inline bool result_skipped(const Result *result, size_t row) {
    return result->skipped && result->skipped[row];
}
