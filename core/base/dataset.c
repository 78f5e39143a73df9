#include "core/base/dataset.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/vectorized.h"

void dataset_free(Dataset *data) {
    if (!data->borrowed) {
        free(data->values);
        free(data->singles);
    }
    free(data->features);
    free(data->weights);
    *data = (Dataset){0};
}

VECTORIZED static void widen(const float *singles, size_t count, double *cells) {
    for (size_t i = 0; i < count; i++)
        cells[i] = singles[i];
}

void dataset_read(const Dataset *data, size_t first, size_t count, double *cells) {
    size_t start = first * data->cols, length = count * data->cols;
    if (data->singles)
        widen(data->singles + start, length, cells);
    else if (length > 0)
        memcpy(cells, data->values + start, length * sizeof *cells);
}

VECTORIZED static size_t count_gaps(const Dataset *data, size_t start) {
    unsigned gaps = 0;
    for (size_t i = 0, count = data->singles ? data->cols : 0; i < count; i++)
        gaps += isnan(data->singles[start + i]) != 0;
    for (size_t i = 0, count = data->singles ? 0 : data->cols; i < count; i++)
        gaps += isnan(data->values[start + i]) != 0;
    return gaps;
}

bool dataset_has_gap(const Dataset *data, size_t row) {
    return count_gaps(data, row * data->cols) > 0;
}

bool dataset_pick(const Dataset *data, const uint32_t *rows, size_t count, Dataset *picked,
                  Error *error) {
    *picked = (Dataset){.rows = count, .cols = data->cols, .typed = data->typed};
    if (!NEW(picked->values, size_product(count, data->cols), error) ||
        (data->features && !NEW(picked->features, data->cols, error))) {
        dataset_free(picked);
        return false;
    }
    if (data->features)
        memcpy(picked->features, data->features, data->cols * sizeof *data->features);
    for (size_t i = 0; i < count; i++)
        dataset_read(data, rows[i], 1, picked->values + i * data->cols);
    return true;
}
