/* The middle and the spread of a column over some rows. */
#pragma once

#include <stdint.h>

#include "core/base/dataset.h"

/* The values at the 10th, 50th and 90th percentile; NaN if there are none. */
typedef struct {
    double low, median, high;
    double upper_median; /* of two middle values, of which `median` is the lower */
} Range;

/* Room for the ranges of up to `rows` rows of a dataset. The caller frees it. */
double *range_scratch(const Dataset *values, size_t rows, Error *error);

/* Of the given rows, or of the first `count` if that is NULL. Each counts by its weight, and
 * missing cells are left out. */
Range range_of(const Dataset *values, size_t col, const uint32_t *rows, size_t count,
               double *scratch);

/* Of a column of 0s and 1s in which this share is 1. */
static inline Range range_of_share(double share) {
    return (Range){share >= 0.9, share > 0.5, share > 0.1, share >= 0.5};
}
