/* Finds the rows that are equal byte for byte, in linear time. */
#pragma once

#include <stdint.h>

#include "core/base/matrix.h"
#include "core/base/task.h"

/* Distinct rows are numbered in the order of their first copies. */
typedef struct {
    size_t distinct;
    size_t most_copies;  /* of any one row */
    uint32_t *of_row;    /* a row: the distinct row that it equals */
    uint32_t *first_row; /* a distinct row: its first copy */
} Duplicates;

bool duplicates_find(const Matrix *rows, Duplicates *found, Task *task);
void duplicates_free(Duplicates *found);
