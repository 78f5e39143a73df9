#include "core/base/dataset.h"

#include <string.h>

#include "core/base/memory.h"

void dataset_free(Dataset *data) {
    if (!data->borrowed) {
        free(data->values);
        free(data->singles);
    }
    free(data->features);
    free(data->weights);
    *data = (Dataset){0};
}

void dataset_read(const Dataset *data, size_t first, size_t count, double *cells) {
    size_t start = first * data->cols, length = count * data->cols;
    if (data->singles)
        for (size_t i = 0; i < length; i++)
            cells[i] = data->singles[start + i];
    else if (length > 0)
        memcpy(cells, data->values + start, length * sizeof *cells);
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
