/* The points of a dataset, a block at a time, so that they are never all in memory. */
#pragma once

#include <stdint.h>

#include "core/space/space.h"

/* Some rows of a dataset, and the space that makes points of them. */
typedef struct {
    const Space *space; /* NULL if the cells are the points */
    const Dataset *data;
    const uint32_t *listed; /* NULL for the first `count` rows */
    size_t count;
} Rows;

static inline size_t rows_at(const Rows *rows, size_t place) {
    return rows->listed ? rows->listed[place] : place;
}

/* Gets the points from place `first` on, and a task of its thread's own. */
typedef bool BlockStep(void *context, size_t first, const Matrix *points, Task *task);

/* Runs the step on all blocks, in parallel and in no set order. */
bool rows_for_blocks(const Rows *rows, BlockStep *step, void *context, Task *task);

/* Creates the points of one or more rows. */
bool rows_to_points(const Rows *rows, Matrix *points, Task *task);

/* The bytes that the blocks of one thread take. */
size_t rows_block_memory(size_t cols);
