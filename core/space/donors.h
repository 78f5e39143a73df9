/* Fills a row's gaps from the nearest of a few complete rows, by the cells that it has. A mean or a
 * median would put the row between the clusters, and such rows would form clusters of their own. */
#pragma once

#include "core/space/space.h"

/* Creates `donors` from the rows of `slots` with the fewest gaps, and fills what gaps they have
 * with medians. */
bool donors_choose(const Matrix *slots, Matrix *donors, Error *error);

/* Replaces each NaN among a row's slots. A space without donors leaves them. */
void donors_fill(const Space *space, double *slots);
