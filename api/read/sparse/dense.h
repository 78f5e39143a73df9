/* A table's cells as entries, for new rows that follow a sparse matrix but come in another format.
 */
#pragma once

#include "api/read/source.h"
#include "api/read/sparse/entries.h"

/* The entries borrow the open source. */
Entries entries_of_table(Source *table);
