/* Clusters that are one column's values over again tell the user nothing new. */
#include "api/read/table.h"

#include <math.h>

#include "api/read/text/unicode.h"
#include "core/base/memory.h"

/* The clusters repeat a column if they differ from its values in at most one row of so many. */
enum { ROWS_PER_EXCEPTION = 100, REPEATED_CLUSTERS_MAX = 64 };

/* Fills the value that most rows of each cluster hold, if there is one (Boyer and Moore, 1991). */
static void find_majorities(const Dataset *points, size_t col, const int32_t *labels, size_t step,
                            double *values) {
    size_t leads[REPEATED_CLUSTERS_MAX] = {0};
    for (size_t row = 0; row < points->rows; row += step) {
        double cell = dataset_cell(points, row, col);
        if (labels[row] < 0 || isnan(cell))
            continue;
        size_t *lead = &leads[labels[row]];
        values[labels[row]] = *lead == 0 ? cell : values[labels[row]];
        *lead = cell == values[labels[row]] ? *lead + 1 : *lead - 1;
    }
}

static bool repeats(const Dataset *points, size_t col, const int32_t *labels, size_t clusters) {
    enum { GLANCE_ROWS = 4096 };
    double values[REPEATED_CLUSTERS_MAX] = {0};
    size_t step = points->rows / GLANCE_ROWS + 1, exceptions = 0;
    find_majorities(points, col, labels, step, values);
    for (size_t one = 0; one < clusters; one++)
        for (size_t other = 0; other < one; other++)
            if (values[one] == values[other])
                return false;
    size_t allowed = points->rows / ROWS_PER_EXCEPTION;
    for (size_t row = 0; row < points->rows && exceptions <= allowed; row++)
        exceptions += labels[row] >= 0 && dataset_cell(points, row, col) != values[labels[row]];
    return exceptions <= allowed;
}

void table_warn_of_repeat(const Table *table, const int32_t *labels, size_t clusters, Task *task) {
    const Dataset *points = &table->points;
    if (table->schema.count < 2 || clusters < 2 ||
        clusters > size_min(REPEATED_CLUSTERS_MAX, points->rows / 2))
        return;
    for (size_t col = 0; col < size_min(points->cols, table->columns.count); col++) {
        /* In a few rows, numbers agree with the clusters by chance. */
        bool telling = dataset_is_categorical(points, col) || points->rows >= ROWS_PER_EXCEPTION;
        if (telling && !task_canceled(task) && repeats(points, col, labels, clusters)) {
            warnings_add(&task->warnings, "repeats_column",
                         "The clusters only repeat the values of the column \"%s\". To see what "
                         "the others hold, name it in `ignore`, lower it in `importance`, or ask "
                         "for more `clusters`.",
                         excerpt(text_list_bytes(&table->columns, col)).text);
            return;
        }
    }
}
