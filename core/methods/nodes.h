/* From rows to the nodes that a method clusters. */
#pragma once

#include "core/base/task.h"
#include "core/methods/clustering.h"
#include "core/space/reduce_blocks.h"

/* Fills `points`, `masses` and `node_of_row`, from all rows of the table. The nodes are about
 * `size` representatives, or the distinct rows if that is 0. The caller frees `row_of_node`, which
 * lists a row for each distinct point, also on failure. */
bool clustering_make_nodes(Clustering *result, const Rows *rows, size_t size,
                           uint32_t **row_of_node, Task *task);
