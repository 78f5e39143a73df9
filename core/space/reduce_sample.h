/* Samples of distinct rows that do not depend on the order of the rows. Each row draws a lot from a
 * hash of its cells, and the lowest lots win (Cohen and Kaplan, 2007). */
#pragma once

#include <stdint.h>

#include "core/base/dataset.h"
#include "core/base/task.h"

/* Creates `rows`, which lists `count` of them by their lots: `size`, or fewer if no more differ.
 * A row's chance follows its weight. Of equal rows, the first stands for all. */
bool sample_rows(const Dataset *data, size_t size, uint32_t **rows, size_t *count, Task *task);

/* Creates `lots`, one a row: uniform in (0, 1], divided by the row's weight. */
bool lots_draw(const Dataset *data, double **lots, Task *task);

/* The same as sample_rows, from lots that are drawn. An infinite lot never wins. */
bool lots_pick(const double *lots, size_t total, size_t size, uint32_t **rows, size_t *count,
               Task *task);
