/* The data rows of delimited text: counted once, with notes and totals told apart, then visited. */
#pragma once

#include "api/read/csv/records.h"
#include "api/read/source.h"

CsvReader csv_reader_at(const Source *source, const char *at, size_t line);

/* The reader stands before the first data row, and the source's width is set. `second` is where
 * another table is known to start, or NULL. */
bool csv_rows_open(Source *source, CsvReader *reader, const char *second);

/* What the user calls a line. */
static inline const char *line_word(const Source *source) {
    return source->sheet ? "row" : "line";
}
