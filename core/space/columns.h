/* Summaries of a table's columns, which do not depend on the number of threads. */
#pragma once

#include "core/base/dataset.h"
#include "core/base/task.h"

/* Each fills one value a column, from one or more rows. */
bool columns_range(const Matrix *rows, double *lowest, double *highest, Task *task);

/* The same, passing over missing cells, which it counts. A column of only those has the range from
 * infinity to minus infinity. */
bool dataset_range(const Dataset *data, double *lowest, double *highest, double *missing,
                   Task *task);

/* These two summarise each column times its gain. The width is the range without the `trimmed`
 * lowest and highest values, which are under half. */
bool columns_deviation(const Matrix *rows, const double *gain, double *mean, double *deviation,
                       Task *task);
bool columns_middle(const Matrix *rows, const double *gain, size_t trimmed, double *median,
                    double *width, Task *task);
