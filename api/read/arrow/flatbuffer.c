#include "api/read/arrow/flatbuffer.h"

#include "api/read/frame/values.h"

static bool holds(FlatTable table, size_t at, size_t size) {
    bool inside = at <= table.bytes.size && size <= table.bytes.size - at;
    *table.damaged |= !inside;
    return inside;
}

static size_t unsigned_at(FlatTable table, size_t at, size_t size) {
    return holds(table, at, size) ? load_unsigned(table.bytes.data + at, size) : 0;
}

/* The table that the offset at `at` points to. */
static FlatTable follow(FlatTable table, size_t at) {
    size_t target = at + unsigned_at(table, at, FLAT_OFFSET_SIZE);
    table.at = holds(table, target, FLAT_OFFSET_SIZE) ? target : 0;
    return table;
}

/* Where a field lies, or 0. A table starts with the distance to its list of places. */
static size_t find_field(FlatTable table, size_t slot) {
    if (table.at == 0)
        return 0;
    size_t places = table.at - (size_t)load_signed(table.bytes.data + table.at, FLAT_OFFSET_SIZE);
    size_t entry = 4 + 2 * slot;
    size_t place =
        entry < unsigned_at(table, places, 2) ? unsigned_at(table, places + entry, 2) : 0;
    return place ? table.at + place : 0;
}

FlatTable flat_root(Bytes bytes, bool *damaged) {
    return follow((FlatTable){bytes, 0, damaged}, 0);
}

FlatTable flat_table(FlatTable table, size_t slot) {
    table.at = find_field(table, slot);
    return table.at ? follow(table, table.at) : table;
}

int64_t flat_integer(FlatTable table, size_t slot, size_t size, int64_t otherwise) {
    size_t at = find_field(table, slot);
    return at && holds(table, at, size) ? load_signed(table.bytes.data + at, size) : otherwise;
}

FlatVector flat_vector(FlatTable table, size_t slot, size_t item_size) {
    size_t at = flat_table(table, slot).at;
    size_t count = at ? unsigned_at(table, at, FLAT_OFFSET_SIZE) : 0;
    if (count == 0 || !holds(table, at + FLAT_OFFSET_SIZE, count * item_size))
        return (FlatVector){"", 0};
    return (FlatVector){table.bytes.data + at + FLAT_OFFSET_SIZE, count};
}

FlatTable flat_item(FlatTable table, FlatVector vector, size_t index) {
    return follow(table, (size_t)(vector.items - table.bytes.data) + index * FLAT_OFFSET_SIZE);
}
