/* Writes down the clustered columns as a schema. */
#include "api/read/columns/reading.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/select.h"

/* More than this are too many to spread out as columns. */
enum { MOST_CATEGORIES = 1000 };

static bool find_median(const Reading *reading, size_t column, double *median) {
    double *values;
    if (!NEW(values, reading->grid.rows, reading->error))
        return false;
    size_t count = 0;
    for (size_t row = 0; row < reading->grid.rows; row++)
        if (!isnan(grid_at(reading, row, column)))
            values[count++] = grid_at(reading, row, column);
    double upper = select_rank(values, count, count / 2);
    *median = count % 2 ? upper : upper / 2 + select_rank(values, count, count / 2 - 1) / 2;
    free(values);
    return task_check(reading->task);
}

static FeatureKind kind_of(const Reading *reading, size_t column) {
    Role role = reading->columns[column].role;
    if (role <= ROLE_NUMBER)
        return coordinate_kind(reading, column);
    return role == ROLE_CATEGORY ? FEATURE_CATEGORY
           : role == ROLE_TIME   ? FEATURE_TIME
                                 : FEATURE_EMBEDDING;
}

static bool describe_column(const Reading *reading, size_t column, SchemaColumn *described) {
    const Column *it = &reading->columns[column];
    size_t classes = it->tally.classes.texts.count;
    *described = (SchemaColumn){.position = column,
                                .kind = kind_of(reading, column),
                                .median = NAN,
                                .day_first = it->day_first};
    if (count_filled(reading, column) == 0)
        error_set(reading->error, ERROR_DATA, "empty_column",
                  "The column \"%s\" was asked for, but has no values.",
                  column_excerpt(reading, column).text);
    else if (classes > MOST_CATEGORIES && !wants_all_features(reading))
        error_set(reading->error, ERROR_DATA, "too_many_categories",
                  "The column \"%s\" has %zu categories, past the limit of %d. Take it out of "
                  "`categorical`, or set `features=all`.",
                  column_excerpt(reading, column).text, classes, MOST_CATEGORIES);
    else if (it->role == ROLE_CATEGORY)
        return name_categories(reading, column, described);
    else
        return reading->source.options->missing != MISSING_MEDIAN || it->role == ROLE_TEXT ||
               find_median(reading, column, &described->median);
    error_locate(reading->error, 0, column_name(reading, column), NULL);
    return false;
}

static bool add_columns(const Reading *reading, bool texts, Schema *schema, size_t *places) {
    for (size_t column = 0; column < reading->source.width; column++) {
        Role role = reading->columns[column].role;
        if (!role_is_clustered(role) || (role == ROLE_TEXT) != texts ||
            (reading->describing && count_filled(reading, column) == 0))
            continue;
        places[schema->count] = column;
        if (!describe_column(reading, column, &schema->columns[schema->count++]) ||
            !text_list_add(&schema->names, text_list_bytes(&reading->names.texts, column),
                           reading->error))
            return false;
    }
    return true;
}

/* The first latitude goes with the first longitude, and so on. One that is left over is a number.
 */
static void pair_coordinates(Schema *schema) {
    size_t latitudes = 0, longitudes = 0;
    for (size_t i = 0; i < schema->count; i++) {
        latitudes += schema->columns[i].kind == FEATURE_LATITUDE;
        longitudes += schema->columns[i].kind == FEATURE_LONGITUDE;
    }
    for (size_t i = schema->count; i-- > 0;) {
        FeatureKind *kind = &schema->columns[i].kind;
        bool latitude = *kind == FEATURE_LATITUDE && latitudes > longitudes;
        bool longitude = *kind == FEATURE_LONGITUDE && longitudes > latitudes;
        latitudes -= latitude;
        longitudes -= longitude;
        *kind = latitude || longitude ? FEATURE_NUMBER : *kind;
    }
}

bool make_schema(const Reading *reading, Schema *schema, size_t *places) {
    MissingMode missing = reading->source.options->missing;
    *schema = (Schema){.named = reading->source.names.count > 0,
                       .table_width = reading->source.width,
                       .decimal = reading->notation.decimal,
                       .typed = wants_all_features(reading),
                       .fills_gaps = missing == MISSING_MEDIAN,
                       .keeps_gaps = missing == MISSING_KEEP};
    bool ok = NEW(schema->columns, reading->source.width, reading->error) &&
              text_list_add_all(&schema->missing_values, &reading->notation.missing_values.texts,
                                reading->error) &&
              (reading->id == NO_COLUMN ||
               text_list_add(&schema->id, text_list_bytes(&reading->names.texts, reading->id),
                             reading->error)) &&
              add_columns(reading, false, schema, places) &&
              add_columns(reading, true, schema, places);
    if (ok)
        pair_coordinates(schema);
    return ok;
}
