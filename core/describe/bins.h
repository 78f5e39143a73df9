/* A column cut into a few dozen bins that a person could name: numbers at round values near their
 * quantiles, times at the start of a year, month, day or hour, and categories by their commonest
 * levels. */
#pragma once

#include "core/describe/rows.h"

enum { BINS_MAX = 64, NO_BIN = BINS_MAX };

typedef struct {
    double start;       /* the least number that it takes, or its level */
    double least, most; /* of the sample's cells in it */
    int detail;         /* how far `start` is from round: 0 for 100, 1 for 150, 2 for 130 */
} Bin;

typedef struct {
    size_t col, count;
    bool categorical;
    bool whole;          /* the sample's cells are whole numbers */
    Bin items[BINS_MAX]; /* by ascending `start` */
} Bins;

bool bins_create(const Dataset *values, size_t col, const RowSample *sample, Bins *bins,
                 Error *error);

/* NO_BIN for a missing cell or a rare level. */
size_t bin_of(const Bins *bins, double cell);
