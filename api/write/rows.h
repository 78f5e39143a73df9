/* Rows of a finished job as JSON. */
#pragma once

#include "api/read/limits.h"
#include "api/read/options.h"
#include "api/result/result.h"
#include "core/base/task.h"

/* The user's table as it was sent, and how the job read it. */
typedef struct {
    Bytes data;
    const ReadOptions *options;
    const Limits *limits;
} Upload;

/* One row as an object: its number, id, cluster, confidence and clustered values. `row` counts
 * from 0. */
void row_write(Sink *sink, const Result *result, size_t row);

/* The same up to its values, which the caller writes before it closes the object. */
void row_begin(Sink *sink, const Result *result, size_t row);

/* Reads a list such as "3,17" into up to ROWS_PER_REQUEST_MAX rows, which count from 0. */
bool row_list_read(const Result *result, const char *list, size_t *rows, size_t *count,
                   Error *error);

enum { DEFAULT_PAGE_ROWS = 100 };

typedef struct {
    int32_t cluster; /* its number, or LABEL_NOISE */
    size_t offset;
    size_t limit;     /* 0 means DEFAULT_PAGE_ROWS */
    const char *list; /* if not NULL, these rows, as in "3,17", in place of a cluster's */
} RowPage;

/* {columns, total, offset, next_offset, rows}: some of a cluster's rows in the table's order, with
 * all of the user's columns. Reads only the parts of the table that hold them. */
bool rows_page_write(Sink *sink, const Result *result, const Upload *upload, RowPage wanted,
                     Task *task);

/* How many of the clustered columns are the user's own: all but the vector of a text. */
size_t shown_columns(const Result *result);

/* A JSON array of their names. */
void column_names_write(Sink *sink, const Result *result);

/* Seconds since 1970 as a JSON string in ISO 8601, or null for NaN. */
void time_write(Sink *sink, double seconds);

/* The text of a code in a column of a dataset that was read with this schema. */
Bytes level_name(const Schema *schema, size_t col, size_t level);

/* Whether such a column is the 0s and 1s of one level, named as in "city=Oslo". */
bool is_indicator(const Schema *schema, size_t col);
