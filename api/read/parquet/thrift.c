#include "api/read/parquet/thrift.h"

enum { DEPTH_MAX = 16, LONG_LIST = 15, UUID_BYTES = 16 };

typedef enum {
    WIRE_TRUE = 1,
    WIRE_FALSE,
    WIRE_BYTE,
    WIRE_I16,
    WIRE_I32,
    WIRE_I64,
    WIRE_DOUBLE,
    WIRE_STRING,
    WIRE_LIST,
    WIRE_SET,
    WIRE_MAP,
    WIRE_STRUCT,
    WIRE_UUID,
} Wire;

static ThriftField take_value(Cursor *cursor, Wire wire, int depth);

static void take_fields(Cursor *cursor, ThriftStruct *fields, int depth) {
    for (uint64_t id = 0, head; (head = cursor_integer(cursor, 1)) != 0;) {
        id = head >> 4 ? id + (head >> 4) : (uint64_t)cursor_zigzag(cursor);
        ThriftField field = take_value(cursor, head & 0xF, depth + 1);
        if (fields && id < THRIFT_FIELDS)
            fields->at[id] = field;
    }
}

/* Items take turns in the two halves of `wires`. Unlike a field, a boolean item takes a byte. */
static void pass_items(Cursor *cursor, uint64_t count, uint64_t wires, int depth) {
    for (uint64_t i = 0; i < count && !cursor->failed; i++) {
        Wire wire = i % 2 ? wires & 0xF : wires >> 4;
        take_value(cursor, wire == WIRE_TRUE || wire == WIRE_FALSE ? WIRE_BYTE : wire, depth + 1);
    }
}

static ThriftField take_container(Cursor *cursor, Wire wire, int depth) {
    uint64_t count = 0, wires = 0;
    if (wire == WIRE_MAP) {
        count = 2 * cursor_varint(cursor);
        wires = cursor_integer(cursor, count > 0);
    } else if (wire != WIRE_STRUCT) {
        uint64_t head = cursor_integer(cursor, 1);
        count = head >> 4 == LONG_LIST ? cursor_varint(cursor) : head >> 4;
        wires = (head & 0xF) * 0x11;
    }
    const char *start = cursor->rest.data;
    if (wire == WIRE_STRUCT)
        take_fields(cursor, NULL, depth);
    pass_items(cursor, count, wires, depth);
    return (ThriftField){true, (int64_t)count, bytes_between(start, cursor->rest.data)};
}

static ThriftField take_value(Cursor *cursor, Wire wire, int depth) {
    cursor->failed |= depth > DEPTH_MAX || wire < WIRE_TRUE || wire > WIRE_UUID;
    if (cursor->failed)
        return (ThriftField){0};
    switch (wire) {
    case WIRE_TRUE:
    case WIRE_FALSE:
        return (ThriftField){true, .number = wire == WIRE_TRUE};
    case WIRE_BYTE:
        return (ThriftField){true, .number = (int64_t)cursor_integer(cursor, 1)};
    case WIRE_I16:
    case WIRE_I32:
    case WIRE_I64:
        return (ThriftField){true, .number = cursor_zigzag(cursor)};
    case WIRE_DOUBLE:
    case WIRE_UUID:
        return (ThriftField){
            true, .bytes = cursor_take(cursor, wire == WIRE_UUID ? UUID_BYTES : sizeof(double))};
    case WIRE_STRING:
        return (ThriftField){true, .bytes = cursor_take(cursor, cursor_varint(cursor))};
    default:
        return take_container(cursor, wire, depth);
    }
}

ThriftStruct thrift_take(Cursor *cursor) {
    ThriftStruct fields = {0};
    take_fields(cursor, &fields, 0);
    return fields;
}

ThriftStruct thrift_inner(ThriftField field) {
    Cursor cursor = thrift_items(field);
    return thrift_take(&cursor);
}
