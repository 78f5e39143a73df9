/* Lists of numbers in cells, as pandas, NumPy and PostgreSQL write embeddings into CSV. */
#pragma once

#include "api/read/source.h"

/* Whether the text is such as [1, 2], [1. 2.] or {1,2}. */
bool is_list_of_numbers(Bytes text);

/* Spreads each column whose cells are all lists of one length, or missing, over that many. */
bool spread_lists(Source *source);
