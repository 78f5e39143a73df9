/* Arithmetic on arrays of labels, which count from 0. */
#pragma once

#include <stdint.h>

#include "core/base/error.h"

/* Numbers the labels, which lie below `*count`, in the order in which they first occur, and counts
 * those that do. */
bool labels_compact(int32_t *labels, size_t nodes, size_t *count, Error *error);

/* Gives `both` one label for each pair of a label of `first` and one of `second` that occurs. */
bool labels_intersect(const int32_t *first, size_t first_count, const int32_t *second,
                      size_t second_count, size_t nodes, int32_t *both, size_t *count,
                      Error *error);

/* The adjusted Rand index of two labellings of nodes that stand for `rows` each. */
bool labels_agreement(const int32_t *first, size_t first_count, const int32_t *second,
                      size_t second_count, const double *rows, size_t nodes, double *agreement,
                      Error *error);
