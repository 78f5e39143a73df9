/* Reads FlatBuffers, in which Arrow writes its metadata. A field is named by its slot. Whatever is
 * absent or lies outside the bytes reads as its default, and the latter sets `*damaged`. */
#pragma once

#include <stdint.h>

#include "core/base/bytes.h"

typedef struct {
    Bytes bytes;
    size_t at; /* 0 if the table is absent */
    bool *damaged;
} FlatTable;

typedef struct {
    const char *items;
    size_t count;
} FlatVector;

FlatTable flat_root(Bytes bytes, bool *damaged);
FlatTable flat_table(FlatTable table, size_t slot);
int64_t flat_integer(FlatTable table, size_t slot, size_t size, int64_t otherwise);
FlatVector flat_vector(FlatTable table, size_t slot, size_t item_size);

/* A vector of tables has items of this size. */
enum { FLAT_OFFSET_SIZE = 4 };

/* An item of such a vector in `table`. */
FlatTable flat_item(FlatTable table, FlatVector vector, size_t index);

static inline Bytes flat_string(FlatTable table, size_t slot) {
    FlatVector vector = flat_vector(table, slot, 1);
    return (Bytes){vector.items, vector.count};
}
