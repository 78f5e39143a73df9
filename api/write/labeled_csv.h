/* The user's own table as CSV, in the user's dialect, with `cluster` and `confidence` added. */
#pragma once

#include "api/read/table.h"
#include "api/write/sink.h"

typedef struct {
    size_t rows;             /* the Table's */
    const bool *skipped;     /* the Table's; may be NULL */
    const int32_t *labels;   /* one for each row that is not skipped */
    const float *confidence; /* likewise */
    const int32_t *numbers;  /* a cluster: what it is shown as; NULL for its own index */
    bool continues;          /* these rows follow others, so no header is written */
    bool is_verbatim;        /* cells that a spreadsheet would run are left as they came */
} RowLabels;

static inline int32_t row_labels_number(const RowLabels *labels, size_t point) {
    int32_t label = labels->labels[point];
    return labels->numbers && label >= 0 ? labels->numbers[label] : label;
}

/* `data` and `options` are those that table_read was given. A table that came as CSV is written in
 * its `detected.encoding`, and any other in UTF-8. The caller finishes the sink. */
bool labeled_csv_write(Sink *sink, Bytes data, const ReadOptions *options, const Limits *limits,
                       const RowLabels *labels, Task *task);
