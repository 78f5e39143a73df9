/* From the grid to the dataset: the chosen columns of the rows that are not skipped. */
#include "api/read/columns/reading.h"

#include <math.h>

#include "core/base/memory.h"

static bool name_points(const Schema *schema, TextList *names, const Limits *limits, Error *error) {
    Buffer name = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < schema->count; i++) {
        const TextList *categories = &schema->columns[i].categories;
        size_t spread = schema->typed ? 0 : categories->count;
        if (spread == 0 && schema_column_width(schema, i) > 0)
            ok = text_list_add(names, text_list_bytes(&schema->names, i), error);
        for (size_t k = 0; ok && k < spread; k++) {
            name.size = 0;
            buffer_format(&name, "%s=%s", excerpt(text_list_bytes(&schema->names, i)).text,
                          text_list_at(categories, k));
            ok = buffer_check(&name, error) && text_list_add(names, buffer_bytes(&name), error);
        }
        ok = ok && limit_columns(limits, names->count, error);
    }
    buffer_free(&name);
    return ok;
}

static bool take_truth(const Reading *reading, Table *table, size_t kept) {
    if (reading->truth == NO_COLUMN)
        return true;
    if (!NEW(table->truth, kept, reading->error))
        return false;
    for (size_t row = 0, point = 0; row < reading->grid.rows; row++) {
        double number = grid_at(reading, row, reading->truth);
        if (!is_skipped(table, row))
            table->truth[point++] = isnan(number) ? NO_CLASS : (int32_t)number;
    }
    return text_list_add_all(&table->classes, &reading->columns[reading->truth].tally.classes.texts,
                             reading->error);
}

static bool take_weights(const Reading *reading, Table *table, size_t kept) {
    if (!has_weights(reading))
        return true;
    if (!NEW(table->points.weights, kept, reading->error))
        return false;
    for (size_t row = 0, point = 0; row < reading->grid.rows; row++)
        if (!is_skipped(table, row))
            table->points.weights[point++] = weight_at(reading, row);
    return true;
}

static Feature feature_of(const Assembly *assembly, size_t index) {
    const SchemaColumn *column = &assembly->schema->columns[index];
    Feature feature = {.kind = column->kind, .levels = column->categories.count};
    if (feature.levels > 0 && !assembly->schema->typed)
        feature = (Feature){.kind = FEATURE_NUMBER};
    if (assembly->places[index] != NO_COLUMN) {
        feature.weighed = assembly->reading->columns[assembly->places[index]].weighed;
        feature.importance = assembly->reading->columns[assembly->places[index]].importance;
    }
    return feature;
}

static bool take_features(const Assembly *assembly) {
    Table *table = assembly->table;
    if (!NEW(table->points.features, table->columns.count, assembly->reading->error))
        return false;
    table->points.typed = assembly->schema->typed;
    table->text_feature = (Feature){.kind = FEATURE_EMBEDDING};
    for (size_t i = 0, col = 0; i < assembly->schema->count; i++) {
        Feature feature = feature_of(assembly, i);
        if (feature.kind == FEATURE_EMBEDDING && feature.weighed)
            table->text_feature = feature;
        for (size_t k = 0; k < schema_column_width(assembly->schema, i); k++)
            table->points.features[col++] = feature;
    }
    return true;
}

/* A category that the schema lacks has a code past the others, and spreads to all zeros. */
static void encode_row(const Assembly *assembly, const double *cells, double *point) {
    const Schema *schema = assembly->schema;
    for (size_t i = 0; i < schema->count && schema->columns[i].kind != FEATURE_EMBEDDING; i++) {
        const SchemaColumn *column = &schema->columns[i];
        size_t levels = column->categories.count;
        double cell = assembly->places[i] == NO_COLUMN ? NAN : cells[assembly->places[i]];
        if (levels == 0)
            *point++ = isnan(cell) ? column->median : cell;
        else if (schema->typed)
            *point++ = cell;
        for (size_t k = 0; k < levels && !schema->typed; k++)
            *point++ = isnan(cell) && schema->keeps_gaps ? (double)NAN : cell == (double)k;
    }
}

static bool grid_is_points(const Assembly *assembly, size_t kept) {
    const Reading *reading = assembly->reading;
    Role last_plain = assembly->schema->typed ? ROLE_CATEGORY : ROLE_NUMBER;
    for (size_t i = 0; i < assembly->schema->count; i++)
        if (assembly->places[i] != i || reading->columns[i].role > last_plain ||
            reading->columns[i].tally.counts[VALUE_MISSING] > 0)
            return false;
    return kept == reading->grid.rows && assembly->schema->count == reading->grid.cols;
}

static bool encode_rows(const Assembly *assembly, const Matrix *grid, const Matrix *points) {
    double *cells;
    if (!NEW(cells, grid->cols, assembly->reading->error))
        return false;
    for (size_t row = 0, point = 0; row < grid->rows; row++) {
        memcpy(cells, matrix_row(grid, row), grid->cols * sizeof *cells);
        if (!is_skipped(assembly->table, row))
            encode_row(assembly, cells, matrix_row(points, point++));
    }
    free(cells);
    return true;
}

/* The points overwrite the grid unless they are wider, so that the table is not held twice. */
static bool take_grid(const Assembly *assembly, size_t kept, Matrix *points) {
    Reading *reading = assembly->reading;
    Matrix grid = reading->grid;
    size_t cols = assembly->table->columns.count;
    if (cols > grid.cols)
        return limit_cells(reading->source.limits, kept, cols, reading->source.size,
                           reading->error) &&
               matrix_create(points, kept, cols, reading->error) &&
               encode_rows(assembly, &grid, points);
    bool ready = grid_is_points(assembly, kept);
    *points = (Matrix){kept, cols, grid.values};
    reading->grid.values = NULL;
    if (ready)
        return true;
    if (!encode_rows(assembly, &grid, points))
        return false;
    double *smaller = realloc(points->values, size_max(kept * cols, 1) * sizeof *smaller);
    points->values = smaller ? smaller : points->values;
    return true;
}

static bool take_points(const Assembly *assembly, size_t kept) {
    Dataset *whole = &assembly->reading->whole, *points = &assembly->table->points;
    points->rows = kept;
    points->cols = assembly->table->columns.count;
    if (whole->rows > 0 && grid_is_points(assembly, kept)) {
        points->values = whole->values;
        points->singles = whole->singles;
        points->borrowed = whole->borrowed;
        *whole = (Dataset){0};
        return true;
    }
    Matrix cells = {0};
    bool ok = spread_whole(assembly->reading) && take_grid(assembly, kept, &cells);
    points->values = cells.values;
    return ok;
}

bool make_points(Reading *reading, const Schema *schema, const size_t *places, Table *table) {
    Assembly assembly = {reading, schema, places, table};
    size_t kept;
    return match_categories(reading, schema, places) &&
           name_points(schema, &table->columns, reading->source.limits, reading->error) &&
           handle_gaps(&assembly, &kept) && take_truth(reading, table, kept) &&
           take_weights(reading, table, kept) && take_features(&assembly) &&
           take_texts(&assembly) && take_points(&assembly, kept);
}
