/* NumPy's .npy files, versions 1 to 3: one array of numbers, a row to each first index. */
#pragma once

#include "api/read/source.h"

bool npy_open(Source *source, Bytes data);

/* The numbers of an array as they lie in the data, whatever its shape. */
bool npy_items(Bytes data, Items *items, size_t *count, Error *error);

/* All the cells of an open source at once, in single precision where that holds them exactly. With
 * `may_borrow`, floats stay where they are in the source's bytes.
 *
 * The dataset is left empty, and the rows have to be visited, if the source is of another format,
 * lies column after column, has a cell that is not finite, or holds integers of over two bytes. */
bool npy_take_cells(const Source *source, bool may_borrow, Dataset *cells);
