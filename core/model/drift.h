/* Whether new rows still look like the fitted ones. A difference counts only if it is both large
 * and more than chance would give two samples of those sizes. */
#pragma once

#include "core/base/dataset.h"
#include "core/base/task.h"

/* A column of numbers is binned between quantiles. A category has a bin for each of its commonest
 * values, one for the others, and one for values not seen before. The last bin is for gaps. */
enum { DRIFT_EDGES = 31, DRIFT_BINS = DRIFT_EDGES + 2 };
enum { DRIFT_PAIRED_MAX = 64, DRIFT_ROWS_MIN = 30 };

/* What is counted of some rows. Many rows are sampled, and then each stands for several. */
typedef struct {
    double rows, sampled;
    double outside;   /* rows that lie outside the fitted data */
    double *counts;   /* a column: its DRIFT_BINS bins */
    double *products; /* a pair of the first columns: the sum of their ranks' products, and of
                         the squares of those */
} DriftCounts;

typedef struct {
    size_t cols;
    uint64_t *levels; /* a column: of a category, and 0 for numbers */
    double *edges;    /* a column: DRIFT_EDGES of them, ascending; of a category, codes */
    DriftCounts fitted;
} DriftBaseline;

static inline size_t drift_products(size_t cols) {
    size_t paired = cols < DRIFT_PAIRED_MAX ? cols : DRIFT_PAIRED_MAX;
    return paired * (paired - 1);
}

/* `outside` is the share of fitted rows that would lie outside the others. Free it also on
 * failure. */
bool drift_baseline_fit(const Dataset *data, double outside, DriftBaseline *baseline, Task *task);
void drift_baseline_free(DriftBaseline *baseline);

/* Adds rows to `counts`, which starts zeroed. `outside` of them lie outside the fitted data. */
bool drift_count(const DriftBaseline *baseline, const Dataset *data, size_t outside,
                 DriftCounts *counts, Task *task);
void drift_counts_free(DriftCounts *counts);

/* These numbers are the value of a metric. */
typedef enum { DRIFT_NONE, DRIFT_SOME, DRIFT_STRONG } DriftVerdict;

typedef struct {
    size_t column;
    double shift; /* about the share of the rows that would have to change, from 0 to 1 */
} MovedColumn;

typedef struct {
    bool measured; /* false for fewer than DRIFT_ROWS_MIN rows */
    DriftVerdict verdict;
    double outside;     /* a share of the rows */
    MovedColumn *moved; /* the farthest first; the caller frees it */
    size_t moved_count;
} Drift;

bool drift_judge(const DriftBaseline *baseline, const DriftCounts *counts, Drift *drift,
                 Error *error);
