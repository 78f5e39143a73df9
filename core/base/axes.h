/* The few directions along which wide data spreads most. */
#pragma once

#include "core/base/matrix.h"
#include "core/base/task.h"

/* Creates `projected`: the points along `count` orthonormal axes, fewer than their rows and
 * columns, that nearly span the first principal components of an even sample. They are found by
 * subspace iteration (Halko, Martinsson and Tropp, 2011), in time linear in the columns. */
bool project_on_main_axes(const Matrix *points, size_t count, Matrix *projected, Task *task);

/* One step of the power method: each axis becomes the sum of the points, weighed by where they lie
 * along it. */
void axes_from_projections(const Matrix *points, const Matrix *projected, Matrix *axes,
                           const Task *task);
