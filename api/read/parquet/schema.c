#include "api/read/parquet/schema.h"

enum { DEPTH_MAX = 64, MOST_DIGITS = 76, LONGEST_DECIMAL = 32 };

/* Field numbers and enumerations from parquet.thrift. */
enum {
    ELEMENT_TYPE = 1,
    ELEMENT_SIZE,
    ELEMENT_REPETITION,
    ELEMENT_NAME,
    ELEMENT_CHILDREN,
    ELEMENT_CONVERTED,
    ELEMENT_SCALE,
    ELEMENT_LOGICAL = 10,
};
enum { REQUIRED, OPTIONAL, REPEATED };
enum {
    LOGICAL_MAP = 2,
    LOGICAL_LIST,
    LOGICAL_DECIMAL = 5,
    LOGICAL_DATE,
    LOGICAL_TIME,
    LOGICAL_TIMESTAMP,
    LOGICAL_INTEGER = 10,
    LOGICAL_NULL,
    LOGICAL_HALF = 15,
    LOGICAL_VARIANT,
};
enum {
    CONVERTED_MAP = 1,
    CONVERTED_MAP_ENTRY,
    CONVERTED_LIST,
    CONVERTED_DECIMAL = 5,
    CONVERTED_DATE,
    CONVERTED_TIME_MILLIS,
    CONVERTED_TIME_MICROS,
    CONVERTED_TIMESTAMP_MILLIS,
    CONVERTED_TIMESTAMP_MICROS,
    CONVERTED_UINT8,
    CONVERTED_UINT64 = 14,
};

bool refuse_parquet(Error *error, const char *fault) {
    return FAIL(error, ERROR_SYNTAX, "invalid_parquet",
                "The Parquet file is damaged: %s. Send it whole, with curl's --data-binary.",
                fault);
}

/* An element says what it means by a logical type, by the older converted type, or by both. */
typedef struct {
    ThriftStruct fields, logical;
    int64_t converted;
} Element;

static Element take_element(Cursor *cursor) {
    Element element = {.fields = thrift_take(cursor)};
    element.logical = thrift_inner(element.fields.at[ELEMENT_LOGICAL]);
    element.converted = element.fields.at[ELEMENT_CONVERTED].number;
    return element;
}

static bool means(const Element *element, size_t logical, int64_t first, int64_t last) {
    return element->logical.at[logical].present ||
           (element->converted >= first && element->converted <= last);
}

static int time_scale(const Element *element, size_t logical, int64_t millis) {
    enum { UNIT = 2, MILLIS = 1, MICROS };
    if (!element->logical.at[logical].present)
        return element->converted == millis ? 3 : 6;
    ThriftStruct unit = thrift_inner(thrift_inner(element->logical.at[logical]).at[UNIT]);
    return unit.at[MILLIS].present ? 3 : unit.at[MICROS].present ? 6 : 9;
}

static ValueType decimal_type(const Element *element, size_t size) {
    enum { SCALE = 1 };
    ThriftField logical = element->logical.at[LOGICAL_DECIMAL];
    int64_t scale = logical.present ? thrift_inner(logical).at[SCALE].number
                                    : element->fields.at[ELEMENT_SCALE].number;
    bool usual = scale >= -MOST_DIGITS && scale <= MOST_DIGITS;
    return (ValueType){usual ? TYPE_DECIMAL : TYPE_UNREAD, size, usual ? (int)scale : 0};
}

static bool is_decimal(const Element *element) {
    return means(element, LOGICAL_DECIMAL, CONVERTED_DECIMAL, CONVERTED_DECIMAL);
}

static ValueType integer_type(const Element *element, size_t size) {
    enum { IS_SIGNED = 2 };
    if (is_decimal(element))
        return decimal_type(element, size);
    if (means(element, LOGICAL_DATE, CONVERTED_DATE, CONVERTED_DATE) && size == sizeof(int32_t))
        return (ValueType){TYPE_DAYS, size, 0};
    if (means(element, LOGICAL_TIME, CONVERTED_TIME_MILLIS, CONVERTED_TIME_MICROS))
        return (ValueType){TYPE_CLOCK, size,
                           time_scale(element, LOGICAL_TIME, CONVERTED_TIME_MILLIS)};
    if (means(element, LOGICAL_TIMESTAMP, CONVERTED_TIMESTAMP_MILLIS, CONVERTED_TIMESTAMP_MICROS))
        return (ValueType){TYPE_TIMESTAMP, size,
                           time_scale(element, LOGICAL_TIMESTAMP, CONVERTED_TIMESTAMP_MILLIS)};
    ThriftField logical = element->logical.at[LOGICAL_INTEGER];
    bool is_unsigned = logical.present ? !thrift_inner(logical).at[IS_SIGNED].number
                                       : element->converted >= CONVERTED_UINT8 &&
                                             element->converted <= CONVERTED_UINT64;
    return (ValueType){is_unsigned ? TYPE_UNSIGNED : TYPE_SIGNED, size, 0};
}

static ValueType fixed_bytes_type(const Element *element, size_t size) {
    enum { HALF_BYTES = 2, UUID_BYTES = 16, USUAL_DECIMAL = 16 };
    if (is_decimal(element) && size > 0 && size <= LONGEST_DECIMAL)
        return decimal_type(element, size <= USUAL_DECIMAL ? USUAL_DECIMAL : LONGEST_DECIMAL);
    if (element->logical.at[LOGICAL_HALF].present && size == HALF_BYTES)
        return (ValueType){TYPE_FLOAT, size, 0};
    return (ValueType){size == UUID_BYTES ? TYPE_UUID : TYPE_UNREAD, size, 0};
}

static Leaf leaf_of(const Element *element) {
    enum { INT96_BYTES = 12, MICROS = 6 };
    int64_t stored = element->fields.at[ELEMENT_TYPE].number;
    size_t size = stored == STORED_INT32 || stored == STORED_FLOAT ? 4 : 8;
    switch (stored) {
    case STORED_INT32:
    case STORED_INT64:
        return (Leaf){stored, size, .type = integer_type(element, size)};
    case STORED_INT96:
        return (Leaf){stored, INT96_BYTES, .type = {TYPE_TIMESTAMP, size, MICROS}};
    case STORED_FLOAT:
    case STORED_DOUBLE:
        return (Leaf){stored, size, .type = {TYPE_FLOAT, size, 0}};
    case STORED_BOOLEAN:
    case STORED_BYTES:
        return (Leaf){stored, sizeof(Bytes),
                      .type =
                          is_decimal(element) ? decimal_type(element, LONGEST_DECIMAL) : TEXT_TYPE};
    case STORED_FIXED_BYTES:
        size = (size_t)element->fields.at[ELEMENT_SIZE].number;
        return (Leaf){stored, size, .type = fixed_bytes_type(element, size)};
    default:
        return (Leaf){.type.kind = TYPE_UNREAD};
    }
}

/* What an element has from those above it. */
typedef struct {
    size_t depth, path_size;
    uint32_t value_level, item_level;
    bool unread;
    bool in_list_group; /* a list is a group around a repeated group around its item */
    bool nameless;      /* so those two add nothing to the path */
} Ancestry;

typedef struct {
    ParquetSchema *schema;
    Cursor cursor;
    Buffer path;
    const Limits *limits;
    Error *error;
} Walk;

static bool add_leaf(Walk *walk, const Element *element, Ancestry ancestry) {
    Leaf leaf = leaf_of(element);
    leaf.value_level = ancestry.value_level;
    leaf.item_level = ancestry.item_level;
    if (ancestry.unread || element->logical.at[LOGICAL_NULL].present)
        leaf.type.kind = ancestry.unread ? TYPE_UNREAD : TYPE_NULL;
    ParquetSchema *schema = walk->schema;
    BUFFER_PUSH(&schema->leaves, leaf);
    return buffer_check(&schema->leaves, walk->error) && buffer_check(&walk->path, walk->error) &&
           text_list_add(&schema->names, bytes_first(buffer_bytes(&walk->path), LONGEST_NAME),
                         walk->error) &&
           limit_columns(walk->limits, schema->names.count, walk->error);
}

static Ancestry descend(Walk *walk, const Element *element, Ancestry above) {
    int64_t repetition = element->fields.at[ELEMENT_REPETITION].number;
    walk->path.size = above.path_size;
    if (!above.nameless) {
        buffer_repeat(&walk->path, '.', walk->path.size > 0);
        buffer_add(&walk->path, bytes_first(element->fields.at[ELEMENT_NAME].bytes, LONGEST_NAME));
    }
    Ancestry own = {.depth = above.depth + 1,
                    .path_size = walk->path.size,
                    .value_level = above.value_level + (repetition != REQUIRED)};
    own.item_level = repetition == REPEATED ? own.value_level : above.item_level;
    bool opaque = means(element, LOGICAL_MAP, CONVERTED_MAP, CONVERTED_MAP_ENTRY) ||
                  element->logical.at[LOGICAL_VARIANT].present;
    own.unread = above.unread || opaque || (repetition == REPEATED && above.item_level > 0);
    own.in_list_group = opaque || means(element, LOGICAL_LIST, CONVERTED_LIST, CONVERTED_LIST);
    own.nameless = element->fields.at[ELEMENT_CHILDREN].number == 1 &&
                   (own.in_list_group || above.in_list_group);
    return own;
}

static bool read_children(Walk *walk, int64_t count, Ancestry above) {
    if (above.depth > DEPTH_MAX)
        return FAIL(walk->error, ERROR_UNSUPPORTED, "unsupported_format",
                    "The Parquet file is nested more than %d levels deep. Flatten its columns.",
                    DEPTH_MAX);
    bool ok = true;
    for (int64_t i = 0; ok && i < count; i++) {
        Element element = take_element(&walk->cursor);
        if (walk->cursor.failed)
            return refuse_parquet(walk->error, "its schema is cut short");
        Ancestry own = descend(walk, &element, above);
        int64_t children = element.fields.at[ELEMENT_CHILDREN].number;
        ok = children <= 0 && element.fields.at[ELEMENT_TYPE].present
                 ? add_leaf(walk, &element, own)
                 : read_children(walk, children, own);
    }
    return ok;
}

bool parquet_schema_read(ParquetSchema *schema, ThriftField elements, const Limits *limits,
                         Error *error) {
    Walk walk = {schema, thrift_items(elements), .limits = limits, .error = error};
    int64_t children = thrift_take(&walk.cursor).at[ELEMENT_CHILDREN].number;
    bool ok = read_children(&walk, children, (Ancestry){0});
    buffer_free(&walk.path);
    return ok;
}

void parquet_schema_free(ParquetSchema *schema) {
    buffer_free(&schema->leaves);
    text_list_free(&schema->names);
}
