/* A sparse matrix as a table. A narrow one is filled with zeros, and a wide one is reduced. */
#pragma once

#include "api/read/source.h"
#include "api/read/sparse/entries.h"

/* Fills the source's frame, and its projection if the options bring none. The entries are closed
 * as soon as they have been read. */
bool sparse_open(Source *source, Entries *entries);
