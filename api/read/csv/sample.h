/* The first records of a text, split with one delimiter and looked at cell by cell. */
#pragma once

#include "api/read/csv/records.h"

enum { SAMPLE_ROWS = 128 };

typedef enum { LOOKS_EMPTY, LOOKS_MISSING, LOOKS_NUMBER, LOOKS_DATE, LOOKS_WORD } Looks;

typedef struct {
    Cell cell;
    Looks looks;
    bool whole;   /* a number written with digits alone */
    size_t value; /* of such a number */
} SampleCell;

typedef struct {
    CsvReader start; /* at the record */
    size_t count, used;
    size_t first_cell, kept;       /* those in the sample's `cells` */
    size_t filled, numbers, words; /* dates count as words */
} SampleRow;

typedef struct {
    SampleRow rows[SAMPLE_ROWS];
    size_t row_count;
    Buffer cells;
    size_t count; /* the cells in a typical row */
    size_t width; /* the same without the columns at the end that are always empty */

    CsvReader from; /* with `most_cells`, spares taking the same sample twice */
    size_t most_cells;
} CsvSample;

/* Replaces what the sample held; it starts zeroed. Keeps `most_cells` of each row. */
bool csv_sample_take(CsvSample *sample, CsvReader reader, size_t most_cells, Error *error);
void csv_sample_free(CsvSample *sample);

/* An empty cell past the end of the row. */
SampleCell sample_cell(const CsvSample *sample, size_t row, size_t column);

/* A number with either decimal mark counts as one, and so does a list of numbers. */
Looks cell_looks(Cell cell);

/* Whether the row has the typical number of cells, give or take empty ones at its end. */
bool sample_row_fits(const CsvSample *sample, size_t row);

/* Whether the first column counts up by ones, from `row` on. */
bool sample_counts_up(const CsvSample *sample, size_t row);
