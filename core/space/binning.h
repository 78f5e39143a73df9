/* The columns of a draft's sample in bins, for their contingency tables. */
#pragma once

#include "core/space/dependence.h"
#include "core/space/draft.h"

/* Past this many, the columns are represented by an even choice of them. */
enum { PARTNERS_MAX = 256 };

typedef struct {
    size_t rows;     /* evenly spaced ones of the sample */
    Binned *columns; /* the partners first, and then the other categories; `source` is the column */
    size_t count, partner_count;
    uint8_t *cells;
} Binning;

/* Takes the numbers and categories that are in use, but no vectors. Needs freeing even if it fails.
 */
bool binning_create(const Draft *draft, Binning *bins);
void binning_free(Binning *bins);

/* Both fill `binned->bins`. The first puts each `merged` neighbouring values of a column that the
 * survey has counted in one bin. The second tells missing cells from the others. */
void bin_values(const Draft *draft, size_t col, size_t merged, size_t rows, Binned *binned);
void bin_gaps(const Draft *draft, size_t col, size_t rows, Binned *binned);
