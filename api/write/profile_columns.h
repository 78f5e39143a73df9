/* The user's columns, clustered or not, summed up for each cluster. */
#pragma once

#include "api/read/table.h"
#include "api/write/rows.h"
#include "core/describe/profile.h"
#include "core/describe/summary.h"

typedef struct {
    Bytes name;
    bool clustered, time;
    const TextList *levels; /* NULL unless it is a category */
    ColumnSummary summary;
} DescribedColumn;

typedef struct {
    Profile profile;          /* of the clustered columns */
    DescribedColumn *columns; /* in the table's order */
    size_t count;
    Table table; /* private */
} Description;

/* Borrows the result. `upload` may be NULL. Needs freeing even if it fails. */
bool description_create(Description *description, const Result *result, const Upload *upload,
                        Task *task);
void description_free(Description *description);
