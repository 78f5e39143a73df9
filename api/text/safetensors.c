#include "api/text/safetensors.h"

#include <math.h>

#include "api/read/text/unicode.h"
#include "core/base/memory.h"
#include "core/base/vectorized.h"

#define FAIL_WEIGHTS(error, ...) FAIL_FILE(error, FILE_WEIGHTS, __VA_ARGS__)

enum { HEADER_BYTES_MAX = 1 << 24 };

bool safetensors_open(Safetensors *file, Bytes bytes, Error *error) {
    *file = (Safetensors){0};
    uint64_t size = UINT64_MAX;
    if (bytes.size > sizeof size) {
        memcpy(&size, bytes.data, sizeof size);
        bytes = bytes_after(bytes, sizeof size);
    }
    if (size > size_min(bytes.size, HEADER_BYTES_MAX) || bytes.data[0] != '{')
        return FAIL_WEIGHTS(error, "is not in the safetensors format, or is cut short");
    file->data = bytes_after(bytes, size);
    return encoder_file_parse(bytes_first(bytes, size), FILE_WEIGHTS, &file->header, error);
}

void safetensors_close(Safetensors *file) {
    json_decref(file->header);
}

static bool has_shape(const json_t *shape, size_t rows, size_t cols) {
    return json_array_size(shape) == (rows ? 2 : 1) &&
           json_integer_value(json_array_get(shape, 0)) == (json_int_t)(rows ? rows : cols) &&
           json_integer_value(json_array_get(shape, rows ? 1 : 0)) == (json_int_t)cols;
}

static bool find_bytes(const Safetensors *file, const json_t *tensor, size_t size, Bytes *bytes) {
    const json_t *offsets = json_object_get(tensor, "data_offsets");
    size_t start, end;
    if (!json_to_count(json_array_get(offsets, 1), file->data.size, &end) ||
        !json_to_count(json_array_get(offsets, 0), end, &start))
        return false;
    *bytes = bytes_between(file->data.data + start, file->data.data + end);
    return bytes->size == size;
}

static float widen(const char *item, bool bfloat) {
    uint16_t half;
    memcpy(&half, item, sizeof half);
    uint32_t bits = bfloat ? (uint32_t)half << 16 : (half & 0x8000U) << 16 | (half & 0x7FFFU) << 13;
    float value;
    memcpy(&value, &bits, sizeof value);
    if (bfloat)
        return value;
    return (half & 0x7C00) == 0x7C00 ? NAN : value * 0x1p112F;
}

VECTORIZED static bool all_finite(const float *values, size_t count) {
    unsigned faults = 0;
    for (size_t i = 0; i < count; i++)
        faults |= values[i] - values[i] != 0; /* NOLINT(misc-redundant-expression) */
    return !faults;
}

static bool read_values(const Safetensors *file, const char *name, size_t count, float **values,
                        Error *error) {
    const json_t *tensor = json_object_get(file->header, name);
    bool single = member_is(tensor, "dtype", "F32"), bfloat = member_is(tensor, "dtype", "BF16");
    Bytes bytes;
    if (!single && !bfloat && !member_is(tensor, "dtype", "F16"))
        return FAIL_WEIGHTS(error, "holds %s as \"%s\", and Kith reads F32, F16 and BF16", name,
                            excerpt_of(member_text(tensor, "dtype")).text);
    if (!find_bytes(file, tensor, size_product(count, single ? 4 : 2), &bytes))
        return FAIL_WEIGHTS(error, "is cut short or damaged at %s", name);
    if (!NEW(*values, count, error))
        return false;
    if (single)
        memcpy(*values, bytes.data, bytes.size);
    for (size_t i = 0; !single && i < count; i++)
        (*values)[i] = widen(bytes.data + 2 * i, bfloat);
    return all_finite(*values, count) ||
           FAIL_WEIGHTS(error, "is damaged: %s has values that are not finite", name);
}

float *safetensors_read(const Safetensors *file, const char *name, size_t rows, size_t cols,
                        Error *error) {
    const json_t *tensor = json_object_get(file->header, name);
    float *values = NULL;
    bool ok = (tensor || FAIL_WEIGHTS(error, "is another model's: it lacks %s", name)) &&
              (has_shape(json_object_get(tensor, "shape"), rows, cols) ||
               FAIL_WEIGHTS(error, "is another model's: %s does not fit config.json", name)) &&
              read_values(file, name, size_product(size_max(rows, 1), cols), &values, error);
    if (ok)
        return values;
    free(values);
    return NULL;
}
