#include "api/result/dataset.h"

#include <assert.h>

#include "core/base/memory.h"

enum { FEATURE_WORDS = 3 };
static_assert(sizeof(Feature) == FEATURE_WORDS * sizeof(uint64_t),
              "a feature is stored as it lies");

static bool features_are_sound(const Dataset *data) {
    for (size_t col = 0; data->features && col < data->cols; col++)
        if ((uint32_t)data->features[col].kind > FEATURE_EMBEDDING)
            return false;
    return true;
}

void transfer_dataset(Transfer *transfer, Dataset *data) {
    data->rows = transfer_whole(transfer, "values.rows", data->rows);
    data->cols = transfer_whole(transfer, "values.cols", data->cols);
    size_t cells = size_product(data->rows, data->cols);
    data->singles = transfer_optional(transfer, "values.singles", TYPE_F32, data->singles, cells);
    if (!data->singles)
        data->values = transfer_array(transfer, "values", TYPE_F64, data->values, cells);
    data->typed = transfer_whole(transfer, "values.typed", data->typed);
    data->features = transfer_optional(transfer, "values.features", TYPE_U64, data->features,
                                       size_product(data->cols, FEATURE_WORDS));
    data->weights =
        transfer_optional(transfer, "values.weights", TYPE_F64, data->weights, data->rows);
    if (transfer_has_read(transfer))
        transfer_require(transfer, "values.features", features_are_sound(data));
}

bool dataset_fits_schema(const Dataset *data, const Schema *schema) {
    for (size_t col = 0; col < data->cols; col++) {
        const TextList *levels = schema_levels(schema, col);
        if (dataset_is_categorical(data, col) &&
            (!levels || levels->count != data->features[col].levels))
            return false;
    }
    return true;
}
