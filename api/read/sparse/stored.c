#include "api/read/sparse/stored.h"

#include <math.h>
#include <sodium.h>

#include "core/base/memory.h"

static json_t *array_to_json(const void *items, size_t size) {
    size_t room = sodium_base64_ENCODED_LEN(size, sodium_base64_VARIANT_ORIGINAL);
    char *text = malloc(room);
    json_t *json = text ? json_string_nocheck(sodium_bin2base64(text, room, items, size,
                                                                sodium_base64_VARIANT_ORIGINAL))
                        : NULL;
    free(text);
    return json;
}

json_t *projection_to_json(const Projection *projection) {
    const SparseAxes *axes = &projection->axes;
    return json_pack("{s:I, s:b, s:I, s:o, s:o}", "columns", (json_int_t)projection->cols, "counts",
                     projection->counts, "kept_count", (json_int_t)axes->cols, "kept",
                     array_to_json(projection->kept, axes->cols * sizeof *projection->kept), "axes",
                     array_to_json(axes->values, axes->cols * axes->count * sizeof *axes->values));
}

static bool array_from_json(const json_t *json, void *items, size_t size) {
    size_t found;
    return json_is_string(json) &&
           sodium_base642bin(items, size, json_string_value(json), json_string_length(json), NULL,
                             &found, NULL, sodium_base64_VARIANT_ORIGINAL) == 0 &&
           found == size;
}

static bool is_sound(const Projection *projection) {
    /* A coordinate is at most 1, times the weight of a column that one row in 2^64 uses. */
    enum { LARGEST = 64 };
    const SparseAxes *axes = &projection->axes;
    for (size_t i = 0; i < axes->cols; i++)
        if (projection->kept[i] >= projection->cols)
            return false;
    for (size_t i = 0; i < axes->cols * axes->count; i++)
        if (!(fabsf(axes->values[i]) <= LARGEST))
            return false;
    return axes->cols > 0 && projection->cols <= INT32_MAX;
}

static bool refuse(Error *error) {
    return FAIL(error, ERROR_INTERNAL, "invalid_schema",
                "The stored axes of this sparse matrix are damaged.");
}

bool projection_from_json(Projection *projection, const json_t *json, Error *error) {
    *projection = (Projection){0};
    if (!json)
        return true;
    size_t kept = (size_t)json_integer_value(json_object_get(json, "kept_count"));
    const json_t *values = json_object_get(json, "axes");
    if (kept > json_string_length(values) / PROJECTION_AXES)
        return refuse(error);
    projection->cols = (size_t)json_integer_value(json_object_get(json, "columns"));
    projection->counts = json_is_true(json_object_get(json, "counts"));
    SparseAxes *axes = &projection->axes;
    *axes = (SparseAxes){.cols = kept, .count = PROJECTION_AXES};
    if (!NEW(projection->kept, kept, error) || !NEW(axes->values, kept * axes->count, error))
        return false;
    return (array_from_json(json_object_get(json, "kept"), projection->kept,
                            kept * sizeof(uint32_t)) &&
            array_from_json(values, axes->values, kept * axes->count * sizeof(float)) &&
            is_sound(projection)) ||
           refuse(error);
}
