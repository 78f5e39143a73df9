/* An order for points that follows from their values alone. Whatever later breaks a tie or takes a
 * sample by position then does the same for a table that is shuffled, shifted or rescaled. */
#pragma once

#include <stdint.h>

#include "core/base/matrix.h"
#include "core/base/task.h"

/* Fills `order` with the points' numbers, sorted by a hash of where each lies in their bounding
 * box, and then by their values. Linear time, unless most of them crowd into a speck of the box. */
bool order_by_value(const Matrix *points, uint32_t *order, Task *task);
