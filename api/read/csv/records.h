/* Splits delimited text into records and cells: RFC 4180, and the liberties that writers take. */
#pragma once

#include "api/read/text/cell.h"

typedef struct {
    const char *at, *end;
    size_t line;
    char delimiter; /* ' ' means runs of spaces and tabs */
    bool sheet;     /* a bare cell is a typed number, and a break inside a cell starts no line */

    /* What csv_seek last passed over. */
    bool gap;      /* an empty line */
    bool bare_row; /* one that had delimiters */
    Bytes comment; /* the last comment, if nothing else followed it */

    /* For csv_skip: none of each of these characters stands before its pointer. */
    const char *next_feed, *next_return, *next_quote;
} CsvReader;

typedef struct {
    Cell *cells; /* the first `capacity` of them */
    size_t capacity, count;
    size_t used; /* the count without empty cells at the end */

    /* If set, gets the value of each cell that is a plain number, and NaN for the others. Reading a
     * number also finds its end, which spares most cells a pass. */
    double *numbers;
    char decimal; /* not the delimiter */
} CsvRecord;

/* Passes empty lines, ruled lines and comments. False at the end of the text. */
bool csv_seek(CsvReader *reader);

/* Reads the record that csv_seek found. False if a quote is never closed. */
bool csv_split(CsvReader *reader, CsvRecord *record);

/* As csv_split, but faster for not finding the cells. */
bool csv_skip(CsvReader *reader);

enum { CSV_STRETCH_BYTES = 16 << 10 };

/* Passes the record that csv_seek found and those after it in one stretch of text, but for the last
 * `spared`, and says how many it passed. That is none, unless they are plain lines of numbers. */
size_t csv_skip_stretch(CsvReader *reader, size_t spared);

/* Adds a cell as csv_split reads it back. */
void csv_add_quoted(Buffer *csv, Bytes text);
