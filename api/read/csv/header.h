/* Finds where a table starts: below any titles, with or without a row of names. */
#pragma once

#include "api/read/csv/sample.h"
#include "api/read/options.h"

/* Above a table, of the details of its export. */
enum { MOST_METADATA_ROWS = 12 };

/* Rows are those of the sample. */
typedef struct {
    size_t first;      /* the names if there are any, or else the first data row */
    size_t first_data; /* may be one past the sample's last row */
    bool named;
    bool guessed;   /* the names are numbers, and might be data */
    bool row_names; /* the first column has no name above it, as R writes */
} Heading;

/* The sample has at least one row. */
bool heading_find(Heading *heading, const CsvSample *sample, HeaderMode mode, Error *error);
