/* Which columns of a table hold the ends of its edges and their weights. */
#pragma once

#include "api/read/source.h"

typedef struct {
    size_t ends[2], weight; /* the last may be NO_COLUMN */
    size_t header_rows;     /* among those that the table counts as data */
} EdgeColumns;

/* A text table was opened as if it had no header, since an edge such as "0,1" or "Ann,Bo" looks
 * like one. If its first row is one after all, that becomes its names. */
bool find_edge_columns(Source *table, EdgeColumns *columns);
