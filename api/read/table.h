/* The door to api/read/: the bytes of a table in any format, and out come the rows to cluster. */
#pragma once

#include <stdint.h>

#include "api/read/limits.h"
#include "api/read/options.h"
#include "api/read/schema.h"
#include "api/read/text/encoding.h"
#include "core/base/dataset.h"
#include "core/base/graph.h"
#include "core/base/options.h"
#include "core/base/task.h"

/* What the table turned out to be. Each value is valid as the parameter of the same name. */
typedef struct {
    const char *format;                /* such as "csv", "json" or "parquet" */
    char encoding[ENCODING_NAME_SIZE]; /* "utf-8" for a binary format */
    char delimiter;                    /* csv only, or 0; ' ' means runs of spaces */
    char decimal;
    bool header;
    char sheet[ERROR_NAME_SIZE]; /* xlsx only, or empty */
} Detected;

enum { NO_CLASS = -1 };

/* All its text is valid UTF-8. */
typedef struct {
    size_t rows;   /* data rows, the skipped ones too */
    bool *skipped; /* one a data row; NULL if none is */

    Dataset points;   /* the rows that are not skipped, in order; a cell is finite or missing */
    TextList columns; /* a name for each column of `points`; "city=Oslo" for a spread category */
    Schema schema;

    /* The columns left out and why: "text", "date", "identifier", "empty", "mostly_empty",
     * "class", "ignored", "not_selected", "id", "truth" or "weight". */
    TextList ignored_names, ignored_reasons;

    int32_t *truth;   /* for each point an index into `classes`, or NO_CLASS; NULL if not asked */
    TextList classes; /* in order of first appearance */
    TextList ids;     /* one a data row; none if not asked */

    TextList texts;        /* a point: its cells of free text, one a line; none without such */
    TextList text_columns; /* the names of those */
    bool embeds_text;      /* they are clustered, and `points` may have no column yet */
    Feature text_feature;  /* for each column of their embedding */

    Graph graph; /* with `input=edges` a point is a node of this; otherwise it has no nodes */

    Detected detected;
} Table;

/* Reads a Body's `data`. The table has at least one point and one column, and borrows nothing
 * unless `borrows` is set. Warnings go to the task. On failure the task holds the error and the
 * table is empty. */
bool table_read(Table *table, Bytes data, const ReadOptions *options, const Limits *limits,
                Task *task);

/* Reads new rows into the columns of an earlier table: by name, or by position if either has no
 * names. The parameters that choose columns play no part, and the result has no schema. Gaps are
 * filled or kept as the earlier table's were, unless `missing` is `error`. Where they are kept, a
 * whole column may be lacking. The earlier `id` applies if the rows have it and none is given. */
bool table_read_like(Table *table, Bytes data, const Schema *schema, const ReadOptions *options,
                     const Limits *limits, Task *task);

/* The same for a job that goes on from the earlier one: `weight` applies, and the table has a copy
 * of the schema. */
bool table_read_again(Table *table, Bytes data, const Schema *schema, const ReadOptions *options,
                      const Limits *limits, Task *task);

/* Reads every number, category and time of a table that was read with these options before, whether
 * or not it was clustered. Identifiers and free text are left out, so there may be no column. Each
 * data row is a point, but for a last row of totals. Nothing is filled in, and nothing warns. */
bool table_read_all(Table *table, Bytes data, const ReadOptions *options, const Limits *limits,
                    Task *task);

/* Fits a table that was just read to the metric: finds the coordinates that `haversine` needs, and
 * skips the rows of zeros, which have no cosine. */
bool table_suit_metric(Table *table, const Options *options, Task *task);

/* Warns if the clusters are the values of one column among several. `labels` has one a point. */
void table_warn_of_repeat(const Table *table, const int32_t *labels, size_t clusters, Task *task);

void table_free(Table *table);
