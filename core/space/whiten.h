/* Learns a metric under which neighbourhoods are round. Directions in which neighbours differ much
 * are noise, or what many columns repeat, and shrink. Those along which they agree stretch. This is
 * relevant component analysis (Bar-Hillel and others, 2005) with neighbours for its chunklets. */
#pragma once

#include "core/base/matrix.h"
#include "core/base/task.h"

/* `rows` are distinct, and `axes` has a row for each coordinate of a point, over their columns.
 * Each round replaces the axes by combinations of them. */
bool whiten_neighborhoods(const Matrix *rows, size_t rounds, Matrix *axes, Task *task);
