/* The rough k-means that makes the cells. */
#pragma once

#include "core/neighbors/cells.h"

/* Fills the centres, starts and sizes of cells that have their frame, and lists the rows cell by
 * cell. It may lower the number of cells. */
bool cells_train(const Matrix *points, Cells *cells, uint32_t *row_of_node, Task *task);
