/* The best of several fits of a latent class model, each started from k-means. */
#pragma once

#include "core/methods/latent_table.h"

/* Fits to the sample, or with `left_out` above 0 to all of it but one row in so many, chosen by the
 * seed. The model needs freeing even if this fails. */
bool latent_fit(const LatentTables *tables, size_t classes, uint64_t seed, size_t left_out,
                LatentModel *model, Task *task);
