/* How often each value occurs in the columns that are categories, or could be codes for some. */
#pragma once

#include "core/base/dataset.h"
#include "core/base/task.h"
#include "core/space/transform.h"

enum { CODE_VALUES_MAX = 64 }; /* whole numbers with more values are not counted */

typedef struct {
    double *counts; /* the weight of the rows that hold origin + i; NULL if nothing was counted */
    double origin, total;
    size_t size, distinct;
} Frequencies;

/* Fills one a column. Numbers are counted only in a typed table that is not very wide. The caller
 * frees each `counts`, also on failure. */
bool frequencies_count(const Dataset *data, Ranges ranges, Frequencies *columns, Task *task);

/* Creates each value's place by falling frequency, which no spelling changes but for ties. */
bool frequencies_rank(const Frequencies *column, uint32_t **ranks, Error *error);

/* The place of a cell in `counts`, or `size` if it has none. */
static inline size_t frequencies_place(const Frequencies *column, double cell) {
    double place = cell - column->origin;
    return place >= 0 && place < (double)column->size ? (size_t)place : column->size;
}
