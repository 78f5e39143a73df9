#include "core/space/frequencies.h"

#include <math.h>

#include "core/base/memory.h"

enum { CODE_SPAN_MAX = 1000, CODE_COLUMNS_MAX = 256, BLOCK_ROWS = 1024 };

static bool begin_column(const Dataset *data, Ranges ranges, size_t col, Frequencies *column,
                         Error *error) {
    double lowest = ranges.lowest[col], span = ranges.highest[col] - lowest;
    if (dataset_is_categorical(data, col))
        *column = (Frequencies){.size = data->features[col].levels};
    else if (data->typed && dataset_kind(data, col) == FEATURE_NUMBER && span > 0 &&
             span < CODE_SPAN_MAX && lowest == trunc(lowest))
        *column = (Frequencies){.origin = lowest, .size = (size_t)span + 1};
    return column->size == 0 || NEW_ZEROED(column->counts, column->size, error);
}

static void give_up(Frequencies *column) {
    free(column->counts);
    *column = (Frequencies){0};
}

static void count_block(const Dataset *data, size_t col, size_t first, Frequencies *column) {
    bool number = !dataset_is_categorical(data, col);
    for (size_t row = first; row < size_min(first + BLOCK_ROWS, data->rows); row++) {
        double cell = dataset_cell(data, row, col);
        size_t place = frequencies_place(column, cell);
        if (isnan(cell) || (!number && place == column->size))
            continue;
        if (number && (place == column->size || column->origin + (double)place != cell ||
                       (column->distinct == CODE_VALUES_MAX && column->counts[place] == 0))) {
            give_up(column);
            return;
        }
        column->distinct += column->counts[place] == 0;
        column->counts[place] += data->weights ? data->weights[row] : 1;
    }
}

bool frequencies_count(const Dataset *data, Ranges ranges, Frequencies *columns, Task *task) {
    size_t varying = 0;
    for (size_t col = 0; col < data->cols; col++)
        varying += ranges.highest[col] > ranges.lowest[col];
    for (size_t col = 0; col < data->cols; col++)
        if ((varying <= CODE_COLUMNS_MAX || dataset_is_categorical(data, col)) &&
            !begin_column(data, ranges, col, &columns[col], &task->error))
            return false;
    for (size_t first = 0; first < data->rows && !task_canceled(task); first += BLOCK_ROWS)
        for (size_t col = 0; col < data->cols; col++)
            if (columns[col].counts)
                count_block(data, col, first, &columns[col]);
    for (size_t col = 0; col < data->cols; col++)
        for (size_t i = 0; columns[col].counts && i < columns[col].size; i++)
            columns[col].total += columns[col].counts[i];
    return task_check(task);
}

static int by_falling_count(const void *left, const void *right, void *counts) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    const double *count = counts;
    return count[a] != count[b] ? (count[a] < count[b]) - (count[a] > count[b]) : (a > b) - (a < b);
}

bool frequencies_rank(const Frequencies *column, uint32_t **ranks, Error *error) {
    uint32_t *order = NULL;
    bool ok = NEW(order, column->size, error) && NEW(*ranks, column->size, error);
    if (ok) {
        for (size_t i = 0; i < column->size; i++)
            order[i] = (uint32_t)i;
        qsort_r(order, column->size, sizeof *order, by_falling_count, column->counts);
        for (size_t rank = 0; rank < column->size; rank++)
            (*ranks)[order[rank]] = (uint32_t)rank;
    }
    free(order);
    return ok;
}
