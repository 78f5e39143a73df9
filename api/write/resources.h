/* The resources of a finished job, one file each. Rows are numbered from 1 in all of them.
 *
 * A writer that can fail does so before its first byte, unless it is cancelled, with the error in
 * the task. The caller ends with sink_finish. All but labels_write need RESULT_WHOLE. */
#pragma once

#include "api/params.h"
#include "api/result/result.h"

typedef enum { FORMAT_JSON, FORMAT_CSV, FORMAT_MATRIX_MARKET, FORMAT_BINARY } Format;

enum { DEFAULT_POINTS_LIMIT = 2000000, ROWS_PER_REQUEST_MAX = 1000 };

/* JSON: {labels, confidence, ids}. For CSV see labeled_csv.h. */
void labels_write(Sink *sink, const Result *result);

/* The same with `names`, for a cut whose names the job's document does not have. */
void named_labels_write(Sink *sink, const Result *result);

/* JSON: {nodes}, for a result that has the names of its branches. RESULT_LABELS is enough. */
bool tree_write(Sink *sink, const Result *result, Error *error);

/* Each edge once, as CSV, Matrix Market or binary. A `limit` other than 0 thins them evenly. */
bool graph_write(Sink *sink, const Result *result, Format format, size_t limit, Task *task);

/* A line or an array for each row, as CSV or JSON. */
void embedding_write(Sink *sink, const Result *result, Format format);

/* The same for the vectors of the rows' texts. */
bool text_embedding_write(Sink *sink, const Result *result, Format format, Error *error);

/* CSV or JSON. Takes about as long as the job's search. */
bool pairs_write(Sink *sink, const Result *result, Format format, Task *task);

/* JSON: the values and clusters of the rows in a list such as "3,17". Quick. */
bool rows_write(Sink *sink, const Result *result, const char *list, Error *error);

/* The columns to draw, by name or by number among the clustered ones. With both NULL, one or two
 * columns are drawn as they are, and more are laid out, which takes longer the more rows are asked
 * for. */
typedef struct {
    const char *x, *y;
    bool map;    /* lay the rows out without looking at their labels */
    bool leaves; /* for points: add each point's leaf of the tree */
} Axes;

/* SVG. `title` may be NULL. */
bool plot_write(Sink *sink, const Result *result, Axes axes, const char *title, Task *task);

/* Binary coordinates of at most `limit` rows, for a canvas; docs/results.md has the layout. */
bool points_write(Sink *sink, const Result *result, Axes axes, size_t limit, Task *task);
