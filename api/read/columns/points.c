/* From the grid to the matrix: the chosen columns, categories spread out, gaps filled or skipped.
 */
#include "api/read/columns/reading.h"

#include <math.h>
#include <stdio.h>

#include "core/base/memory.h"
#include "core/base/select.h"

/* More than this and the column names rows rather than grouping them. */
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

static bool describe_column(const Reading *reading, size_t column, SchemaColumn *described) {
    const Tally *tally = &reading->columns[column].tally;
    *described = (SchemaColumn){.position = column, .median = NAN};
    if (tally->counts[VALUE_MISSING] == reading->grid.rows)
        error_set(reading->error, ERROR_DATA, "empty_column",
                  "The column \"%s\" was asked for, but has no values.",
                  column_excerpt(reading, column).text);
    else if (tally->classes.texts.count > MOST_CATEGORIES)
        error_set(reading->error, ERROR_DATA, "too_many_categories",
                  "The column \"%s\" has %zu categories, past the limit of %d. Take it out of "
                  "`categorical`.",
                  column_excerpt(reading, column).text, tally->classes.texts.count,
                  MOST_CATEGORIES);
    else if (reading->columns[column].role == ROLE_CATEGORY)
        return text_list_add_all(&described->categories, &tally->classes.texts, reading->error);
    else
        return reading->source.options->missing != MISSING_MEDIAN ||
               find_median(reading, column, &described->median);
    error_locate(reading->error, 0, column_name(reading, column), NULL);
    return false;
}

bool make_schema(const Reading *reading, Schema *schema, size_t *places) {
    *schema = (Schema){.named = reading->source.names.count > 0,
                       .table_width = reading->source.width,
                       .decimal = reading->notation.decimal,
                       .fills_gaps = reading->source.options->missing == MISSING_MEDIAN};
    if (!NEW(schema->columns, reading->source.width, reading->error) ||
        !text_list_add_all(&schema->missing_values, &reading->notation.missing_values.texts,
                           reading->error))
        return false;
    for (size_t column = 0; column < reading->source.width; column++) {
        if (reading->columns[column].role > ROLE_CATEGORY)
            continue;
        places[schema->count] = column;
        if (!describe_column(reading, column, &schema->columns[schema->count++]) ||
            !text_list_add(&schema->names, text_list_bytes(&reading->names.texts, column),
                           reading->error))
            return false;
    }
    return true;
}

typedef struct {
    Reading *reading;
    const Schema *schema;
    const size_t *places;
    Table *table;
} Assembly;

static bool name_points(const Schema *schema, TextList *names, const Limits *limits, Error *error) {
    Buffer name = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < schema->count; i++) {
        const TextList *categories = &schema->columns[i].categories;
        if (categories->count == 0)
            ok = text_list_add(names, text_list_bytes(&schema->names, i), error);
        for (size_t k = 0; ok && k < categories->count; k++) {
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

/* Renumbers a column's classes as the schema's categories. One that the schema lacks gets a number
 * past them all, and so a row of zeros. */
static bool match_categories(Reading *reading, size_t column, const TextList *categories) {
    const Dictionary *classes = &reading->columns[column].tally.classes;
    size_t *numbers, unknown = NOT_FOUND;
    if (!NEW(numbers, classes->texts.count, reading->error))
        return false;
    for (size_t i = 0; i < classes->texts.count; i++)
        numbers[i] = categories->count;
    for (size_t k = 0, found; k < categories->count; k++)
        if ((found = dictionary_find(classes, text_list_bytes(categories, k))) != NOT_FOUND)
            numbers[found] = k;
    for (size_t row = reading->grid.rows; row-- > 0;) {
        double *value = matrix_row(&reading->grid, row) + column;
        if (!isnan(*value) &&
            (*value = (double)numbers[(size_t)*value]) == (double)categories->count)
            unknown = row;
    }
    free(numbers);
    if (unknown != NOT_FOUND) {
        CellPlace place = place_of(reading, unknown, column);
        warnings_add(&reading->task->warnings, "unknown_category",
                     "The column \"%s\" holds categories that the clustered table did not, such as "
                     "\"%s\" %s. They count as none of the known ones.",
                     column_excerpt(reading, column).text, place.text.text, place.where);
    }
    return true;
}

/* The first clustered column in which a row has no value, or NO_COLUMN. */
static size_t find_gap(const Assembly *assembly, size_t row) {
    for (size_t i = 0; i < assembly->schema->count; i++)
        if (isnan(grid_at(assembly->reading, row, assembly->places[i])))
            return assembly->places[i];
    return NO_COLUMN;
}

static bool report_gaps(const Assembly *assembly, size_t cells, size_t skipped) {
    const Reading *reading = assembly->reading;
    size_t row = 0, column;
    while ((column = find_gap(assembly, row)) == NO_COLUMN)
        row++;
    CellPlace place = place_of(reading, row, column);
    char finding[ERROR_DETAIL_SIZE];
    snprintf(finding, sizeof finding, "%zu %s the column \"%s\" %s.", cells,
             cells == 1 ? "cell is missing, in" : "cells are missing, the first in",
             column_excerpt(reading, column).text, place.where);
    if (reading->source.options->missing == MISSING_ERROR || skipped == reading->grid.rows) {
        error_set(reading->error, ERROR_DATA, "missing_values", "%s %s", finding,
                  skipped ? "No row is complete. Fill them in, or set `missing=median`."
                          : "Fill them in, or set `missing` to skip or median.");
        error_locate(reading->error, place.line, column_name(reading, column), "missing");
        return false;
    }
    if (skipped)
        warnings_add(&reading->task->warnings, "missing_values", "%s %zu %s, set `missing=median`.",
                     finding, skipped,
                     skipped == 1 ? "row was skipped and has no label. To keep it"
                                  : "rows were skipped and have no label. To keep them");
    else
        warnings_add(&reading->task->warnings, "missing_values",
                     "%s A missing number was taken to be its column's median.", finding);
    return true;
}

/* Marks the rows that are skipped, and counts those that are not. */
static bool handle_gaps(const Assembly *assembly, size_t *kept) {
    const Reading *reading = assembly->reading;
    Table *table = assembly->table;
    size_t cells = 0, skipped = 0;
    for (size_t i = 0; i < assembly->schema->count; i++)
        cells += reading->columns[assembly->places[i]].tally.counts[VALUE_MISSING];
    bool skips = cells > 0 && !assembly->schema->fills_gaps &&
                 reading->source.options->missing != MISSING_ERROR;
    if ((skips || reading->source.ends_in_total) &&
        !NEW_ZEROED(table->skipped, table->rows, reading->error))
        return false;
    if (reading->source.ends_in_total)
        table->skipped[table->rows - 1] = true;
    for (size_t row = 0; skips && row < reading->grid.rows; row++)
        skipped += table->skipped[row] = find_gap(assembly, row) != NO_COLUMN;
    *kept = reading->grid.rows - skipped;
    return cells == 0 || report_gaps(assembly, cells, skipped);
}

static bool is_skipped(const Table *table, size_t row) {
    return table->skipped && table->skipped[row];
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

static void encode_row(const Assembly *assembly, const double *cells, double *point) {
    for (size_t i = 0; i < assembly->schema->count; i++) {
        const SchemaColumn *column = &assembly->schema->columns[i];
        double cell = cells[assembly->places[i]];
        if (column->categories.count == 0)
            *point++ = isnan(cell) ? column->median : cell;
        for (size_t k = 0; k < column->categories.count; k++)
            *point++ = cell == (double)k;
    }
}

static bool grid_is_points(const Assembly *assembly, size_t kept) {
    const Reading *reading = assembly->reading;
    for (size_t i = 0; i < assembly->schema->count; i++)
        if (assembly->places[i] != i || reading->columns[i].role == ROLE_CATEGORY ||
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
static bool take_points(const Assembly *assembly, size_t kept, Matrix *points) {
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

bool make_points(Reading *reading, const Schema *schema, const size_t *places, Table *table) {
    Assembly assembly = {reading, schema, places, table};
    for (size_t i = 0; i < schema->count; i++)
        if (schema->columns[i].categories.count > 0 &&
            !match_categories(reading, places[i], &schema->columns[i].categories))
            return false;
    size_t kept;
    Matrix points = {0};
    bool ok = name_points(schema, &table->columns, reading->source.limits, reading->error) &&
              handle_gaps(&assembly, &kept) && take_truth(reading, table, kept) &&
              take_points(&assembly, kept, &points);
    table->points = (Dataset){.rows = points.rows, .cols = points.cols, .values = points.values};
    return ok;
}
