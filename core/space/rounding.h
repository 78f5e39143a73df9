/* Columns of rounded values, such as ages, counts and ratings.
 *
 * Where such a column's step is about as wide as a neighbourhood, each of its levels is a layer of
 * its own in the graph, and would pass for a cluster. So for the neighbour search a value stands
 * for its whole step, and each point takes a random place within it. */
#pragma once

#include "core/base/matrix.h"
#include "core/base/task.h"

typedef struct {
    double step; /* the upper quartile of the gaps between its levels; 0 unless that is too wide */
    /* Its levels are uneven, or few and of like size. They may have been laid out as groups, for a
     * rounded measurement has even steps, and mostly thins out toward its ends. */
    bool doubtful;
} Rounding;

/* Fills one Rounding a column, for points whose neighbourhoods have the radius `reach`. */
bool rounding_find(const Matrix *points, double reach, Rounding *columns, Task *task);

/* Creates `spread`, or leaves it empty if no column has a step. A point's place within its steps
 * depends only on its row. */
bool rounding_undo(const Matrix *points, const Rounding *columns, Matrix *spread, Task *task);
