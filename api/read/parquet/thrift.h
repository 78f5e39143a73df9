/* Thrift's compact protocol, in which Parquet writes its footer and the headers of its pages. */
#pragma once

#include "api/read/parquet/cursor.h"

/* All zeros if the struct lacks it. */
typedef struct {
    bool present;
    int64_t number; /* an integer, a boolean, or the length of a list */
    Bytes bytes;    /* a string, a struct, or the items of a list */
} ThriftField;

enum { THRIFT_FIELDS = 20 };

/* Fields by their numbers. Higher ones are passed over. */
typedef struct {
    ThriftField at[THRIFT_FIELDS];
} ThriftStruct;

ThriftStruct thrift_take(Cursor *cursor);

/* A struct inside one that was taken. */
ThriftStruct thrift_inner(ThriftField field);

/* A cursor from which the structs of a list can be taken. */
static inline Cursor thrift_items(ThriftField list) {
    return (Cursor){list.bytes.data ? list.bytes : bytes_of(""), false};
}
