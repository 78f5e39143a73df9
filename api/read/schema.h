/* How a table's columns became numbers, kept so that new rows can be read in the same way. */
#pragma once

#include <jansson.h>

#include "api/read/text_list.h"
#include "core/base/dataset.h"
#include "core/space/sparse.h"

/* A clustered column of the user's table. */
typedef struct {
    size_t position;     /* in the user's table, from 0 */
    FeatureKind kind;    /* FEATURE_EMBEDDING for free text */
    TextList categories; /* the name of each code; none unless it is a category or a boolean */
    double median;       /* what stands in for a missing number; NaN unless the schema fills gaps */
    bool day_first;      /* its dates are written as 31/01/2024 */
} SchemaColumn;

/* Columns of free text come last and take no place in the dataset. Each of the others is the
 * dataset's column of the same number, unless the schema spreads categories. */
typedef struct {
    size_t count;
    SchemaColumn *columns;
    TextList names;     /* one a column; "1", "2" and so on where the table had no names */
    bool named;         /* whether it had */
    size_t table_width; /* the columns of the user's table, clustered or not */
    char decimal;       /* the decimal mark of its text */
    bool typed;         /* it had `features=all`; otherwise a category is a 0/1 column a value */
    bool fills_gaps;    /* it had `missing=median` */
    bool keeps_gaps;    /* it had `missing=keep` */
    bool skips_zeros;   /* rows of zeros have no direction, and get no label */
    TextList id;        /* the name of its `id` column, if it had one */
    TextList missing_values; /* the cells that the user listed as missing */
    Projection projection;   /* what made its columns, if it was a wide sparse matrix */
} Schema;

/* The names of the codes in a column of the dataset, or NULL unless it is a category or boolean. */
static inline const TextList *schema_levels(const Schema *schema, size_t col) {
    bool coded = schema->typed && col < schema->count && schema->columns[col].categories.count > 0;
    return coded ? &schema->columns[col].categories : NULL;
}

/* The schema's column behind a column of the dataset. That of an embedding is the first text. */
size_t schema_column_of(const Schema *schema, size_t col);

/* How many columns of the dataset a column fills when it is read, and how many all do. */
size_t schema_column_width(const Schema *schema, size_t index);
size_t schema_width(const Schema *schema);

bool schema_copy(Schema *copy, const Schema *schema, Error *error);

/* The stored form, which carries a version. NULL if memory ran out. */
json_t *schema_to_json(const Schema *schema);
bool schema_from_json(Schema *schema, const json_t *json, Error *error);
void schema_free(Schema *schema);
