#include "api/read/parquet/widen.h"

/* Nanoseconds since midnight, and a Julian day. */
static void convert_int96(const char *stored, char *out) {
    enum { JULIAN_DAY_OF_1970 = 2440588 };
    static const uint64_t DAY_MICROS = 86400000000;
    uint64_t days = (uint64_t)(load_signed(stored + 8, 4) - JULIAN_DAY_OF_1970);
    uint64_t micros = days * DAY_MICROS + (uint64_t)(load_signed(stored, 8) / 1000);
    memcpy(out, &micros, sizeof micros);
}

/* From a signed integer whose highest byte comes first. */
static void convert_decimal(Bytes stored, char *out, size_t size) {
    memset(out, stored.size > 0 && stored.data[0] & 0x80 ? 0xFF : 0, size);
    for (size_t i = 0; i < stored.size; i++)
        out[i] = stored.data[stored.size - 1 - i];
}

bool widen_values(Frame *frame, const Leaf *leaf, size_t count, Items *items, Error *error) {
    bool integer = leaf->stored == STORED_INT32 || leaf->stored == STORED_INT64;
    if (leaf->stored != STORED_INT96 && (leaf->type.kind != TYPE_DECIMAL || integer))
        return true;
    size_t size = leaf->type.size;
    char *wide = frame_allocate(frame, count, size, error);
    for (size_t i = 0; wide && i < count; i++) {
        Bytes stored = {(const char *)items->values + i * leaf->size, leaf->size};
        if (leaf->stored == STORED_BYTES || leaf->stored == STORED_BOOLEAN)
            stored = ((const Bytes *)items->values)[i];
        if (leaf->stored == STORED_INT96)
            convert_int96(stored.data, wide + i * size);
        else if (stored.size <= size)
            convert_decimal(stored, wide + i * size, size);
        else
            return refuse_parquet(error, "a decimal has more than 76 digits");
    }
    items->values = wide;
    return wide != NULL;
}
