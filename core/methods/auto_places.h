/* Where the default method takes the points to be while it looks for their neighbours. */
#pragma once

#include "core/graph/dimension.h"

/* Creates `spread`, with the rounding of columns undone (core/space/rounding.h), or leaves it
 * empty if the points will do as they are. `dimension` is the intrinsic one of whichever holds. */
bool auto_places_find(const Matrix *points, Matrix *spread, Dimension *dimension, Task *task);
