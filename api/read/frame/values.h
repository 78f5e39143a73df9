/* Typed values as Arrow and Parquet hold them, and the numbers and texts that they stand for. */
#pragma once

#include <stdint.h>

#include "api/read/text/cell.h"
#include "api/read/text/number.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "Values are used as files hold them.");

typedef enum {
    TYPE_NULL,   /* every cell is missing */
    TYPE_UNREAD, /* the same, because the values are no cells: maps, pictures, lists of lists */
    TYPE_SIGNED,
    TYPE_UNSIGNED,
    TYPE_FLOAT,
    TYPE_DECIMAL,   /* also a duration, in seconds */
    TYPE_DAYS,      /* since 1970 */
    TYPE_TIMESTAMP, /* seconds since 1970 */
    TYPE_CLOCK,     /* seconds since midnight */
    TYPE_UUID,
    TYPE_TEXT, /* a value is a Bytes */
} TypeKind;

typedef struct {
    TypeKind kind;
    size_t size; /* of a value, in bytes */
    int scale;   /* a decimal or a time is its integer divided by ten to this power */
} ValueType;

#define TEXT_TYPE ((ValueType){TYPE_TEXT, sizeof(Bytes), 0})
#define NO_VALUE UINT32_MAX

/* Items of one type. */
typedef struct {
    ValueType type;
    const void *values;    /* need not be aligned, unless they are texts */
    const uint32_t *codes; /* an item: its value or NO_VALUE; NULL if item i is value i */
} Items;

/* A boolean is the code of one of these. */
extern const Bytes BOOLEAN_TEXTS[2];

static inline bool type_is_number(ValueType type) {
    return type.kind >= TYPE_SIGNED && type.kind <= TYPE_DECIMAL;
}

static inline uint32_t item_code(const uint32_t *codes, size_t item) {
    return codes ? codes[item] : (uint32_t)item;
}

/* Reads an integer of 1, 2, 4 or 8 bytes. */
static inline uint64_t load_unsigned(const char *at, size_t size) {
    uint64_t bits = 0;
    memcpy(&bits, at, size);
    return bits;
}

static inline int64_t load_signed(const char *at, size_t size) {
    size_t spare = 64 - 8 * size;
    return (int64_t)(load_unsigned(at, size) << spare) >> spare;
}

/* Writes `count` items from `first` on, `stride` apart. What is missing or no number is NaN. */
void items_to_numbers(const Items *items, size_t first, size_t count, double *numbers,
                      size_t stride);

/* An item as CSV would hold it. All but texts are spelled into `spelling`. */
Cell item_cell(const Items *items, size_t item, Spelling *spelling);
