#include "api/read/arrow/schema.h"

#include <stdio.h>

/* Slots and numbers from Arrow's Schema.fbs. */
enum { SCHEMA_ENDIANNESS, SCHEMA_FIELDS };
enum { FIELD_NAME, FIELD_TYPE_TAG = 2, FIELD_TYPE, FIELD_DICTIONARY, FIELD_CHILDREN };
enum { DICTIONARY_ID, DICTIONARY_INDEX_TYPE };
enum {
    TAG_INT = 2,
    TAG_FLOAT = 3,
    TAG_DECIMAL = 7,
    TAG_DATE = 8,
    TAG_TIME = 9,
    TAG_TIMESTAMP = 10,
    TAG_UNION = 14,
    TAG_FIXED_BINARY = 15,
    TAG_FIXED_LIST = 16,
    TAG_DURATION = 18,
    TAG_COUNT = 27,
};

/* The format strings of the types that have no parameters. */
static const char *const PLAIN_FORMATS[TAG_COUNT] = {
    [1] = "n",   [4] = "z",   [5] = "u",    [6] = "b",   [11] = "ti", [12] = "+l",
    [13] = "+s", [17] = "+m", [19] = "Z",   [20] = "U",  [21] = "+L", [22] = "+r",
    [23] = "vz", [24] = "vu", [25] = "+vl", [26] = "+vL"};

typedef struct {
    char text[48];
} Format;

static char pick(const char *letters, int64_t index) {
    return index >= 0 && (size_t)index < strlen(letters) ? letters[index] : '?';
}

static Format integer_format(FlatTable type) {
    int64_t bits = flat_integer(type, 0, 4, 0);
    const char *letters = flat_integer(type, 1, 1, 0) ? "cs?i???l" : "CS?I???L";
    return (Format){{pick(letters, bits / 8 - 1)}};
}

/* The format string that the C data interface has for the type; empty if it is unknown. */
static Format format_of(int64_t tag, FlatTable type) {
    Format format = {""};
    switch (tag) {
    case TAG_INT:
        return integer_format(type);
    case TAG_FLOAT:
        return (Format){{pick("efg", flat_integer(type, 0, 2, 0))}};
    case TAG_DATE:
        return (Format){{'t', 'd', pick("Dm", flat_integer(type, 0, 2, 1))}};
    case TAG_TIME:
    case TAG_DURATION:
        return (Format){
            {'t', tag == TAG_TIME ? 't' : 'D', pick("smun", flat_integer(type, 0, 2, 1))}};
    case TAG_TIMESTAMP:
        return (Format){{'t', 's', pick("smun", flat_integer(type, 0, 2, 0))}};
    case TAG_UNION:
        return (Format){{'+', 'u', pick("sd", flat_integer(type, 0, 2, 0))}};
    case TAG_DECIMAL:
        snprintf(format.text, sizeof format.text, "d:0,%d,%d", (int)flat_integer(type, 1, 4, 0),
                 (int)flat_integer(type, 2, 4, 128));
        return format;
    case TAG_FIXED_BINARY:
    case TAG_FIXED_LIST:
        snprintf(format.text, sizeof format.text, "%sw:%d", tag == TAG_FIXED_LIST ? "+" : "",
                 (int)flat_integer(type, 0, 4, 0));
        return format;
    default:
        if (tag > 0 && tag < TAG_COUNT && PLAIN_FORMATS[tag])
            snprintf(format.text, sizeof format.text, "%s", PLAIN_FORMATS[tag]);
        return format;
    }
}

typedef struct {
    Frame *frame;
    size_t spare_fields; /* a field takes bytes of its own, unless the schema is made to loop */
    Error *error;
} SchemaReading;

static bool read_field(SchemaReading *reading, FlatTable table, size_t depth, ArrowField *field);

static bool read_children(SchemaReading *reading, FlatTable table, size_t slot, size_t depth,
                          ArrowField *field) {
    FlatVector children = flat_vector(table, slot, FLAT_OFFSET_SIZE);
    if (depth > ARROW_DEPTH_MAX)
        return refuse_arrow_depth(reading->error);
    if (children.count > reading->spare_fields)
        return refuse_arrow(reading->error, "its schema has more fields than bytes");
    reading->spare_fields -= children.count;
    field->child_count = children.count;
    field->children = arrow_new_fields(reading->frame, children.count, reading->error);
    bool ok = field->children != NULL;
    for (size_t i = 0; ok && i < children.count; i++)
        ok = read_field(reading, flat_item(table, children, i), depth + 1, &field->children[i]);
    return ok;
}

/* A field with a dictionary becomes its indexes, and its type goes to the dictionary. */
static bool read_field(SchemaReading *reading, FlatTable table, size_t depth, ArrowField *field) {
    field->name = flat_string(table, FIELD_NAME);
    FlatTable encoding = flat_table(table, FIELD_DICTIONARY);
    if (encoding.at) {
        FlatTable indexes = flat_table(encoding, DICTIONARY_INDEX_TYPE);
        arrow_set_format(field, indexes.at ? integer_format(indexes).text : "i");
        field->dictionary_id = flat_integer(encoding, DICTIONARY_ID, 8, 0);
        field->dictionary = arrow_new_fields(reading->frame, 1, reading->error);
        if (!field->dictionary)
            return false;
        field = field->dictionary;
    }
    Format format =
        format_of(flat_integer(table, FIELD_TYPE_TAG, 1, 0), flat_table(table, FIELD_TYPE));
    if (!format.text[0])
        return refuse_arrow(reading->error, "a column is of no known type");
    arrow_set_format(field, format.text);
    return read_children(reading, table, FIELD_CHILDREN, depth, field);
}

bool arrow_read_schema(Frame *frame, FlatTable schema, ArrowField *root, Error *error) {
    if (!schema.at)
        return refuse_arrow(error, "it has no schema");
    if (flat_integer(schema, SCHEMA_ENDIANNESS, 2, 0) != 0)
        return FAIL(error, ERROR_UNSUPPORTED, "unsupported_format",
                    "The Arrow data is big-endian. Save it as Parquet.");
    *root = (ArrowField){.name = bytes_of(""), .layout = LAYOUT_STRUCT};
    SchemaReading reading = {frame, schema.bytes.size / (2 * (size_t)FLAT_OFFSET_SIZE), error};
    return read_children(&reading, schema, SCHEMA_FIELDS, 0, root) &&
           (!*schema.damaged || refuse_arrow(error, "its schema cannot be read"));
}
