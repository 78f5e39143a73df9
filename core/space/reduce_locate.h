/* Finds the node that stands for a row: a near one, and one that it equals if there is any. Where
 * the nodes have labels, it is one on the row's own side of the borders between them. */
#pragma once

#include "core/neighbors/router.h"
#include "core/space/reduce_blocks.h"

typedef struct Locator Locator;

/* Borrows the labels, which lie below `clusters`. They and the masses may be NULL. Returns NULL on
 * failure. */
Locator *locator_create(const Matrix *points, const int32_t *labels, size_t clusters,
                        const double *masses, Task *task);
void locator_free(Locator *locator);
size_t locator_memory(size_t nodes, size_t cols);

/* Whether any two of its clusters touch. */
bool locator_has_borders(const Locator *locator);

/* Fills each row's node and its distance from that, unless `distances` is NULL. `space` is NULL if
 * the cells are the points. An answer depends on no other row, and many threads may ask at once. */
bool locator_find(const Locator *locator, const Space *space, const Dataset *data, uint32_t *nodes,
                  float *distances, Task *task);

/* The same for some rows and no labels. The arrays have a place for every row of the dataset. */
bool rows_route(const Rows *rows, const Router *router, uint32_t *nodes, float *distances,
                Task *task);
