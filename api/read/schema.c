#include "api/read/schema.h"

#include <math.h>

#include "api/read/sparse/stored.h"
#include "core/base/memory.h"

/* Version 1 has no kinds: a column is a category if it lists some, and otherwise a number. */
enum { SCHEMA_VERSION = 2 };

size_t schema_column_width(const Schema *schema, size_t index) {
    const SchemaColumn *column = &schema->columns[index];
    if (column->kind == FEATURE_EMBEDDING)
        return 0;
    return schema->typed ? 1 : size_max(column->categories.count, 1);
}

size_t schema_width(const Schema *schema) {
    size_t width = 0;
    for (size_t i = 0; i < schema->count; i++)
        width += schema_column_width(schema, i);
    return width;
}

size_t schema_column_of(const Schema *schema, size_t col) {
    size_t index = 0;
    for (size_t width; index + 1 < schema->count &&
                       (width = schema_column_width(schema, index)) > 0 && col >= width;
         index++)
        col -= width;
    return index;
}

static json_t *text_to_json(const TextList *list, size_t index) {
    Bytes text = text_list_bytes(list, index);
    return json_stringn(text.data, text.size);
}

static json_t *texts_to_json(const TextList *list) {
    json_t *array = json_array();
    for (size_t i = 0; i < list->count; i++) {
        if (json_array_append_new(array, text_to_json(list, i)) != 0) {
            json_decref(array);
            return NULL;
        }
    }
    return array;
}

/* A schema that needs nothing newer is written in version 1, which every release reads. */
static bool fits_version_1(const Schema *schema) {
    for (size_t i = 0; i < schema->count; i++)
        if (schema->columns[i].kind > FEATURE_CATEGORY)
            return false;
    return !schema->typed && !schema->keeps_gaps && !schema->skips_zeros && schema->id.count == 0 &&
           schema->projection.cols == 0;
}

/* Adds the members of `more` to `json`, and takes both. */
static json_t *extended(json_t *json, json_t *more) {
    if (json_object_update_new(json, more) == 0)
        return json;
    json_decref(json);
    return NULL;
}

static json_t *column_to_json(const Schema *schema, size_t index, bool plain) {
    const SchemaColumn *column = &schema->columns[index];
    json_t *json =
        json_pack("{s:o, s:I, s:o, s:o}", "name", text_to_json(&schema->names, index), "position",
                  (json_int_t)column->position, "categories", texts_to_json(&column->categories),
                  "median", isnan(column->median) ? json_null() : json_real(column->median));
    return plain ? json
                 : extended(json, json_pack("{s:i, s:b}", "kind", column->kind, "day_first",
                                            column->day_first));
}

json_t *schema_to_json(const Schema *schema) {
    bool plain = fits_version_1(schema);
    json_t *columns = json_array();
    for (size_t i = 0; i < schema->count; i++) {
        if (json_array_append_new(columns, column_to_json(schema, i, plain)) != 0) {
            json_decref(columns);
            return NULL;
        }
    }
    json_t *json =
        json_pack("{s:i, s:b, s:I, s:s, s:b, s:o, s:o}", "version", plain ? 1 : SCHEMA_VERSION,
                  "named", schema->named, "table_width", (json_int_t)schema->table_width, "decimal",
                  schema->decimal == ',' ? "," : ".", "fills_gaps", schema->fills_gaps,
                  "missing_values", texts_to_json(&schema->missing_values), "columns", columns);
    if (schema->projection.cols > 0)
        json = extended(json,
                        json_pack("{s:o}", "projection", projection_to_json(&schema->projection)));
    return plain ? json
                 : extended(json, json_pack("{s:b, s:b, s:b, s:o}", "typed", schema->typed,
                                            "keeps_gaps", schema->keeps_gaps, "skips_zeros",
                                            schema->skips_zeros, "id", texts_to_json(&schema->id)));
}

static bool refuse(Error *error) {
    return FAIL(error, ERROR_INTERNAL, "invalid_schema",
                "The stored columns of this job are damaged, or from a later version of Kith.");
}

static bool text_from_json(TextList *list, const json_t *json, Error *error) {
    if (!json_is_string(json))
        return refuse(error);
    return text_list_add(list, (Bytes){json_string_value(json), json_string_length(json)}, error);
}

static bool texts_from_json(TextList *list, const json_t *array, Error *error) {
    for (size_t i = 0; i < json_array_size(array); i++)
        if (!text_from_json(list, json_array_get(array, i), error))
            return false;
    return true;
}

static bool is_sound(const Schema *schema, const SchemaColumn *column) {
    bool coded = column->kind == FEATURE_CATEGORY || column->kind == FEATURE_BOOLEAN;
    bool text = column->kind == FEATURE_EMBEDDING;
    return column->position < schema->table_width && coded == (column->categories.count > 0) &&
           (column->kind != FEATURE_BOOLEAN || column->categories.count == 2) &&
           (text || column == schema->columns || column[-1].kind != FEATURE_EMBEDDING) &&
           (!schema->fills_gaps || coded || text || !isnan(column->median));
}

static bool column_from_json(Schema *schema, const json_t *json, Error *error) {
    SchemaColumn *column = &schema->columns[schema->count++];
    const json_t *median = json_object_get(json, "median");

    column->position = (size_t)json_integer_value(json_object_get(json, "position"));
    column->median = json_is_number(median) ? json_number_value(median) : NAN;
    if (!texts_from_json(&column->categories, json_object_get(json, "categories"), error))
        return false;
    const json_t *kind = json_object_get(json, "kind");
    json_int_t number = kind ? json_integer_value(kind) : column->categories.count > 0;
    if (number < FEATURE_NUMBER || number > FEATURE_EMBEDDING)
        return refuse(error);
    column->kind = (FeatureKind)number;
    column->day_first = json_is_true(json_object_get(json, "day_first"));
    if (!is_sound(schema, column))
        return refuse(error);
    return text_from_json(&schema->names, json_object_get(json, "name"), error);
}

bool schema_from_json(Schema *schema, const json_t *json, Error *error) {
    const json_t *columns = json_object_get(json, "columns");
    const char *decimal = json_string_value(json_object_get(json, "decimal"));
    *schema = (Schema){
        .named = json_is_true(json_object_get(json, "named")),
        .table_width = (size_t)json_integer_value(json_object_get(json, "table_width")),
        .decimal = decimal && *decimal == ',' ? ',' : '.',
        .fills_gaps = json_is_true(json_object_get(json, "fills_gaps")),
        .typed = json_is_true(json_object_get(json, "typed")),
        .keeps_gaps = json_is_true(json_object_get(json, "keeps_gaps")),
        .skips_zeros = json_is_true(json_object_get(json, "skips_zeros")),
    };
    json_int_t version = json_integer_value(json_object_get(json, "version"));
    if (version < 1 || version > SCHEMA_VERSION || json_array_size(columns) == 0)
        return refuse(error);
    bool ok =
        NEW_ZEROED(schema->columns, json_array_size(columns), error) &&
        projection_from_json(&schema->projection, json_object_get(json, "projection"), error) &&
        texts_from_json(&schema->id, json_object_get(json, "id"), error) &&
        texts_from_json(&schema->missing_values, json_object_get(json, "missing_values"), error);
    for (size_t i = 0; ok && i < json_array_size(columns); i++)
        ok = column_from_json(schema, json_array_get(columns, i), error);
    if (!ok)
        schema_free(schema);
    return ok;
}

bool schema_copy(Schema *copy, const Schema *schema, Error *error) {
    json_t *json = schema_to_json(schema);
    bool ok = json ? schema_from_json(copy, json, error) : FAIL_MEMORY(error);
    json_decref(json);
    return ok;
}

void schema_free(Schema *schema) {
    for (size_t i = 0; i < schema->count; i++)
        text_list_free(&schema->columns[i].categories);
    free(schema->columns);
    projection_free(&schema->projection);
    text_list_free(&schema->names);
    text_list_free(&schema->id);
    text_list_free(&schema->missing_values);
    *schema = (Schema){0};
}
