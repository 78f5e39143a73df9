/* A sample of rows that is spread evenly, yet in no rhythm that a table could share. */
#pragma once

#include "core/base/random.h"

/* The `index`th of `count` among `rows`, ascending. With as many as there are rows, it is all. */
static inline size_t sampled_row(size_t index, size_t count, size_t rows) {
    size_t first = index * rows / count, end = (index + 1) * rows / count;
    return first + mix_bits(index + 1) % (end - first);
}
