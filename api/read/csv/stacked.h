/* Tables that stand one below another in a text or a sheet, with an empty line between them. */
#pragma once

#include "api/read/csv/records.h"

/* What the first cells of a record hold. */
typedef struct {
    size_t used;
    uint64_t numbers, words; /* a bit a cell */
    Bytes last;              /* the last of them that is not empty */
} RowShape;

/* Of the record that csv_seek found. */
RowShape row_shape(CsvReader reader);

/* Whether the record that csv_seek found opens a new table, below one with rows like `data`: it is
 * a row of names above a row with numbers, or a title above those. */
bool opens_table(CsvReader reader, RowShape data);

/* Where a second table opens among the first records, or NULL. */
const char *find_second_table(CsvReader reader);
