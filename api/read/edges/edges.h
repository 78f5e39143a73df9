/* `input=edges`: a user's graph, which is read as the table of its nodes. */
#pragma once

#include "api/read/source.h"
#include "api/read/sparse/entries.h"

/* Both fill the source's graph and its frame, which has each node's name and degree. */

/* From an open table with a row for each edge. */
bool edges_open_table(Source *source, Source *table);

/* From a square matrix of weights. */
bool edges_open_matrix(Source *source, const Entries *entries);
