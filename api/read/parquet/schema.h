/* Parquet's schema is a tree, and each of its leaves is stored as a column. */
#pragma once

#include "api/read/frame/values.h"
#include "api/read/limits.h"
#include "api/read/parquet/thrift.h"

/* Parquet's own numbers. */
typedef enum {
    STORED_BOOLEAN,
    STORED_INT32,
    STORED_INT64,
    STORED_INT96,
    STORED_FLOAT,
    STORED_DOUBLE,
    STORED_BYTES,
    STORED_FIXED_BYTES,
} Stored;

typedef struct {
    Stored stored;
    size_t size;    /* of a stored value; booleans and bytes are held as a Bytes */
    ValueType type; /* what the values mean */

    /* A slot's definition level counts how many optional or repeated steps of its path exist. */
    uint32_t value_level; /* at this one it has a value */
    uint32_t item_level;  /* from this one on it is an item of a list; 0 outside lists */
} Leaf;

/* Starts zeroed. */
typedef struct {
    Buffer leaves;
    TextList names;
} ParquetSchema;

bool parquet_schema_read(ParquetSchema *schema, ThriftField elements, const Limits *limits,
                         Error *error);
void parquet_schema_free(ParquetSchema *schema);

/* False, with the error set. */
bool refuse_parquet(Error *error, const char *fault);
