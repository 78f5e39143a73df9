/* One column in each cluster and over all rows, as a person would sum it up. */
#pragma once

#include "core/describe/range.h"
#include "core/describe/rows.h"

enum { SHARES_MAX = 8 };

typedef struct {
    size_t level;
    double share;   /* of the cells that are not missing */
    double overall; /* the same over all rows */
} LevelShare;

/* Rows count by their weights. */
typedef struct {
    double missing; /* the share of the rows */

    /* How unlike the other rows' cells they are, from 0 to 1: the total variation distance for a
     * category, and the Kolmogorov-Smirnov distance at the deciles for a number. */
    double contrast;

    double mean; /* of a number, like the range */
    Range range; /* its median lies halfway between two middle values, as in a spreadsheet */
    LevelShare shares[SHARES_MAX]; /* of a category: its commonest levels, the commonest first */
    size_t share_count;
} Summary;

typedef struct {
    /* The share of its variance that lies between the clusters. For a category that is Goodman and
     * Kruskal's tau. */
    double explained;
    Summary overall;
    Summary *clusters; /* the owner frees it */
} ColumnSummary;

/* `groups` lists rows of `values`, by cluster and then the noise. Other rows play no part. */
bool summarize_column(const Dataset *values, size_t col, const Grouping *groups, size_t clusters,
                      ColumnSummary *summary, Error *error);

/* 0 if the level is not among its commonest. */
static inline double summary_share(const Summary *summary, size_t level) {
    for (size_t i = 0; i < summary->share_count; i++)
        if (summary->shares[i].level == level)
            return summary->shares[i].share;
    return 0;
}
