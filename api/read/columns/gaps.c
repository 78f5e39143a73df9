/* Missing cells, and the rows that are skipped for them or for their weight. */
#include "api/read/columns/reading.h"

#include <math.h>
#include <stdio.h>

#include "core/base/memory.h"

/* Sums of weights stay exact enough, and fit the counts that are reported. */
static const double MOST_WEIGHT = 1e12;

static bool is_wanted(const Reading *reading, size_t row) {
    Bytes only = reading->source.options->only_rows;
    return only.size == 0 ||
           (row / 8 < only.size && ((unsigned char)only.data[row / 8] >> row % 8 & 1));
}

static bool is_text(const Assembly *assembly, size_t index) {
    return assembly->schema->columns[index].kind == FEATURE_EMBEDDING;
}

/* The first clustered column in which a row has no value, or NO_COLUMN. Its texts count as one
 * cell, which is missing if they all are. */
static size_t find_gap(const Assembly *assembly, size_t row) {
    size_t text_gap = NO_COLUMN;
    for (size_t i = 0; i < assembly->schema->count; i++) {
        size_t column = assembly->places[i];
        if (column == NO_COLUMN)
            continue;
        bool missing = isnan(grid_at(assembly->reading, row, column));
        if (is_text(assembly, i) != missing)
            return missing ? column : NO_COLUMN;
        text_gap = missing && text_gap == NO_COLUMN ? column : text_gap;
    }
    return text_gap;
}

static const char *fate_of_gaps(const Schema *schema) {
    return schema->keeps_gaps
               ? "Such rows were placed by the cells that they have, with less confidence."
               : "A missing number was taken to be its column's median.";
}

static bool report_gaps(const Assembly *assembly, size_t cells, size_t skipped, size_t kept) {
    const Reading *reading = assembly->reading;
    size_t row = 0, column = NO_COLUMN;
    while (row < reading->grid.rows &&
           (!is_wanted(reading, row) || (column = find_gap(assembly, row)) == NO_COLUMN))
        row++;
    if (column == NO_COLUMN)
        return true;
    CellPlace place = place_of(reading, row, column);
    char finding[ERROR_DETAIL_SIZE];
    snprintf(finding, sizeof finding, "%zu %s the column \"%s\" %s.", cells,
             cells == 1 ? "cell is missing, in" : "cells are missing, the first in",
             column_excerpt(reading, column).text, place.where);
    if (reading->source.options->missing == MISSING_ERROR || kept == 0) {
        error_set(reading->error, ERROR_DATA, "missing_values", "%s %s", finding,
                  skipped ? "No row is complete. Fill them in, or set `missing=median` or "
                            "`missing=keep`."
                          : "Fill them in, or set `missing` to skip, median or keep.");
        error_locate(reading->error, place.line, column_name(reading, column), "missing");
        return false;
    }
    if (skipped)
        warnings_add(&reading->task->warnings, "missing_values", "%s %zu %s, set `missing=%s`.",
                     finding, skipped,
                     skipped == 1 ? "row was skipped and has no label. To keep it"
                                  : "rows were skipped and have no label. To keep them",
                     assembly->schema->typed ? "keep" : "median");
    else
        warnings_add(&reading->task->warnings, "missing_values", "%s %s", finding,
                     fate_of_gaps(assembly->schema));
    return true;
}

static bool refuse_weight(const Reading *reading, size_t row) {
    if (reading->weight == NO_COLUMN)
        return FAIL_PARAMETER(reading->error, ERROR_DATA, "invalid_weight", "weight",
                              "Row %zu has the weight %g, and a row's weight is from 0 to %g.",
                              row + 1, weight_at(reading, row), MOST_WEIGHT);
    CellPlace place = place_of(reading, row, reading->weight);
    error_set(reading->error, ERROR_DATA, "invalid_weight",
              "The column \"%s\" holds \"%s\" %s, and a row's weight is from 0 to %g.",
              column_excerpt(reading, reading->weight).text, place.text.text, place.where,
              MOST_WEIGHT);
    error_locate(reading->error, place.line, column_name(reading, reading->weight), "weight");
    return false;
}

static bool check_weight_count(const Reading *reading) {
    size_t count = reading->source.options->row_weight_count;
    return reading->weight != NO_COLUMN || count == reading->source.rows ||
           FAIL_PARAMETER(reading->error, ERROR_DATA, "invalid_weight", "weight",
                          "There are %zu weights for %zu rows.", count, reading->source.rows);
}

/* A row that counts 0 times is not there. */
static bool skip_weightless(const Reading *reading, bool *skipped, size_t *kept) {
    size_t count = 0, first = 0;
    for (size_t row = 0; row < reading->grid.rows; row++) {
        double weight = weight_at(reading, row);
        if (weight < 0 || weight > MOST_WEIGHT ||
            (isnan(weight) && reading->source.options->missing == MISSING_ERROR))
            return refuse_weight(reading, row);
        if (!skipped[row] && !(weight > 0)) {
            skipped[row] = true;
            first = count++ ? first : row;
        }
    }
    *kept -= count;
    if (*kept == 0)
        return FAIL_PARAMETER(reading->error, ERROR_DATA, "invalid_weight", "weight",
                              "No row has a weight above 0.");
    if (count > 0)
        warnings_add(&reading->task->warnings, "zero_weight",
                     "%zu %s a weight of 0 or none, the first %s. Such a row is skipped and has no "
                     "label.",
                     count, count == 1 ? "row has" : "rows have",
                     place_of(reading, first, 0).where);
    return true;
}

static size_t count_gaps(const Assembly *assembly) {
    const Reading *reading = assembly->reading;
    size_t cells = 0;
    for (size_t i = 0; i < assembly->schema->count; i++) {
        size_t column = assembly->places[i];
        if (column == NO_COLUMN || count_filled(reading, column) == reading->grid.rows)
            continue;
        for (size_t row = 0; row < reading->grid.rows; row++)
            cells += isnan(grid_at(reading, row, column)) && is_wanted(reading, row);
    }
    return cells;
}

static bool skip_unwanted(const Reading *reading, Table *table, size_t *kept) {
    *kept = 0;
    for (size_t row = 0; row < table->rows; row++) {
        table->skipped[row] = row == reading->grid.rows || !is_wanted(reading, row);
        *kept += !table->skipped[row];
    }
    return *kept > 0 || FAIL(reading->error, ERROR_DATA, "no_rows", "No row is left to cluster.");
}

static bool skip_gaps(const Assembly *assembly, size_t *kept) {
    const Reading *reading = assembly->reading;
    const Schema *schema = assembly->schema;
    size_t cells = count_gaps(assembly), skipped = 0;
    if (cells == 0)
        return true;
    /* A row whose only cell is an empty text has nothing to be placed by. */
    bool skips = (is_text(assembly, 0) || (!schema->fills_gaps && !schema->keeps_gaps)) &&
                 reading->source.options->missing != MISSING_ERROR;
    for (size_t row = 0; skips && row < reading->grid.rows; row++)
        if (is_wanted(reading, row))
            skipped += assembly->table->skipped[row] = find_gap(assembly, row) != NO_COLUMN;
    *kept -= skipped;
    return report_gaps(assembly, cells, skipped, *kept);
}

bool handle_gaps(const Assembly *assembly, size_t *kept) {
    const Reading *reading = assembly->reading;
    Table *table = assembly->table;
    bool ok = NEW(table->skipped, table->rows, reading->error) &&
              skip_unwanted(reading, table, kept) && skip_gaps(assembly, kept) &&
              (!has_weights(reading) ||
               (check_weight_count(reading) && skip_weightless(reading, table->skipped, kept)));
    if (ok && *kept == table->rows) {
        free(table->skipped);
        table->skipped = NULL;
    }
    return ok;
}
