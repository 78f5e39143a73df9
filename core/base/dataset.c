#include "core/base/dataset.h"

#include <stdlib.h>
#include <string.h>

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
