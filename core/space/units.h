/* Decides whether a table's columns share a unit.
 *
 * A column may be wide because of its unit, as income is beside age, or because clusters lie along
 * it. In the second case its values fall into groups, and one group is no wider than the other
 * columns are. */
#pragma once

#include "core/base/matrix.h"
#include "core/base/task.h"

/* `lowest` and `highest` hold each column's extremes. */
bool units_differ(const Matrix *rows, const double *lowest, const double *highest, bool *differ,
                  Task *task);
