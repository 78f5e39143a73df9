/* One thread's run of rows, read into the grid. Its classes have numbers of its own. */
#pragma once

#include "api/read/columns/reading.h"

typedef struct Memo Memo;

/* The columns that are still to fill, by the quickest way to read them in one batch. */
typedef struct {
    size_t batch, first_row;
    size_t *columns; /* those whose numbers the source may have ready come first */
    size_t ready, count;
    Memo *memos; /* the others */
    size_t memo_count;
} Route;

typedef struct {
    const Reading *reading;
    size_t first_row, end_row;
    ColumnTally *tallies;
    Route route;
    TextList ids;
    Buffer scratch;
    Error error;
    bool ok;
} Share;

/* Reads one of `count` shares. It needs freeing even if it is not `ok`. */
void share_read(Share *share, const Reading *reading, size_t index, size_t count);
void share_free(Share *share);
