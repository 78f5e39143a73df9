/* Decides from their contents which columns are clustered, and says why the others are not. */
#include "api/read/columns/reading.h"

#include <stdio.h>

#include "core/base/memory.h"

/* With text in more than one cell of this many, a column is text rather than flawed numbers. */
enum { CELLS_PER_STRAY = 10 };

/* A warning that many columns earn names the first and counts the rest. */
typedef struct {
    size_t count, first;
} Group;

typedef struct {
    Group mixed, sparse, running, classes, days;
} Doubts;

static void join(Group *group, size_t column) {
    if (group->count++ == 0)
        group->first = column;
}

static size_t count_numbers(const Reading *reading, const Tally *tally) {
    return reading->grid.rows - tally->counts[VALUE_MISSING] - tally_strays(tally);
}

static bool refuse_stray(const Reading *reading, size_t column) {
    const Tally *tally = &reading->columns[column].tally;
    CellPlace place = place_of(reading, tally->first_stray, column);
    bool text = count_numbers(reading, tally) == 0 && tally_strays(tally) > 1;
    double value;
    char other = reading->notation.decimal == '.' ? ',' : '.';
    bool other_mark = bytes_hold(bytes_of(place.text.text), other) &&
                      number_read_formatted(bytes_of(place.text.text), other, &value);
    error_set(reading->error, ERROR_DATA, "not_a_number",
              "The column \"%s\" holds \"%s\" %s, which is not a finite number%s. %s",
              column_excerpt(reading, column).text, place.text.text, place.where,
              tally_strays(tally) > 1 ? ", and more such cells" : "",
              other_mark ? "Write all numbers with one decimal mark, and name it in `decimal`."
              : text     ? "To cluster by text, name the column in `categorical`."
              : tally->first_stray == 0 && tally->counts[VALUE_INFINITE] == 0 &&
                      reading->source.names.count == 0
                  ? "Correct it, or set `header=true` if it is a name."
                  : "Correct it, list it in `missing_values`, or `ignore` the column.");
    error_locate(reading->error, place.line, column_name(reading, column), NULL);
    return false;
}

static const char *reason_from_cells(const Reading *reading, size_t column, Doubts *doubts) {
    const Tally *tally = &reading->columns[column].tally;
    size_t numbers = count_numbers(reading, tally) + tally->counts[VALUE_INFINITE];
    size_t texts = tally_strays(tally) - tally->counts[VALUE_INFINITE];
    if (numbers + texts == 0)
        return "empty";
    if (2 * tally->counts[VALUE_DATE] > numbers + texts)
        return "date";
    const char *reason =
        2 * tally->counts[VALUE_MISSING] > reading->grid.rows ? "mostly_empty" : NULL;
    if (texts >= numbers || (texts > 1 && texts * CELLS_PER_STRAY > numbers + texts)) {
        if (2 * (numbers + tally->counts[VALUE_NUMBERLIKE]) > numbers + texts)
            join(&doubts->mixed, column);
        return "text";
    }
    if (reason)
        join(&doubts->sparse, column);
    return reason;
}

static void leave_out(Column *column, const char *reason) {
    column->role = ROLE_NONE;
    column->reason = reason;
}

static bool is_clustered(const Column *column) {
    return column->role <= ROLE_CATEGORY;
}

static size_t count_clustered(const Reading *reading) {
    size_t count = 0;
    for (size_t column = 0; column < reading->source.width; column++)
        count += is_clustered(&reading->columns[column]);
    return count;
}

static bool varies(const Reading *reading, size_t column) {
    for (size_t row = 1; row < reading->grid.rows; row++)
        if (grid_at(reading, row, column) != grid_at(reading, 0, column))
            return true;
    return false;
}

/* Where no other column tells the rows apart, those that count up must be the data. */
static bool leave_out_running_numbers(Reading *reading, Group *group) {
    size_t width = reading->source.width;
    bool *running, others = false;
    bool ok = NEW_ZEROED(running, width, reading->error);
    for (size_t column = 0; ok && column < width; column++) {
        const Column *it = &reading->columns[column];
        ok = it->role != ROLE_OPEN || is_running_number(reading, column, &running[column]);
        others = others || (is_clustered(it) && !running[column] && varies(reading, column));
    }
    for (size_t column = 0; ok && others && column < width; column++) {
        if (running[column]) {
            leave_out(&reading->columns[column], "identifier");
            join(group, column);
        }
    }
    free(running);
    return ok;
}

static void warn(const Reading *reading, Group group, const char *code, const char *finding) {
    Buffer others = {0};
    if (group.count > 1)
        buffer_format(&others, " The same goes for %zu more.", group.count - 1);
    if (group.count > 0)
        warnings_add(&reading->task->warnings, code, "The column \"%s\" %s%s",
                     column_excerpt(reading, group.first).text, finding,
                     others.data ? others.data : "");
    buffer_free(&others);
}

static void warn_of_doubts(const Reading *reading, const Doubts *doubts) {
    char mixed[ERROR_DETAIL_SIZE] = "";
    if (doubts->mixed.count > 0) {
        size_t column = doubts->mixed.first;
        CellPlace place = place_of(reading, reading->columns[column].tally.first_stray, column);
        snprintf(mixed, sizeof mixed,
                 "looks like numbers, but was left out for cells such as \"%s\" %s. Correct "
                 "them, or list them in `missing_values`.",
                 place.text.text, place.where);
    }
    warn(reading, doubts->mixed, "mixed_column", mixed);
    warn(reading, doubts->sparse, "mostly_empty_column",
         "is mostly empty, and was left out. To keep it, name it in `columns`.");
    warn(reading, doubts->running, "running_number",
         "only counts the rows, and was left out. To keep it, name it in `columns`.");
    warn(reading, doubts->classes, "class_column",
         "is named like a class, yet was clustered. If it is one, name it in `truth` or `ignore`.");
    warn(reading, doubts->days, "date_column",
         "was clustered, but its numbers could be a spreadsheet's dates. If they are, name it in "
         "`ignore`.");
}

/* Quotes a cell, since that is what shows a wrong delimiter or a unit typed beside the numbers. */
static bool refuse_no_columns(const Reading *reading) {
    size_t column = 0;
    while (column < reading->source.width && tally_strays(&reading->columns[column].tally) == 0)
        column++;
    if (column == reading->source.width)
        return FAIL(reading->error, ERROR_DATA, "no_columns",
                    "No column is left to cluster; \"%s\", for one, was left out as %s. Name those "
                    "that you want in `columns`.",
                    column_excerpt(reading, 0).text, reading->columns[0].reason);
    CellPlace place = place_of(reading, reading->columns[column].tally.first_stray, column);
    return FAIL(reading->error, ERROR_DATA, "no_columns",
                "No column holds numbers to cluster; \"%s\", for one, holds \"%s\" %s. Check "
                "`delimiter` and `decimal`, or name columns of text in `categorical`.",
                column_excerpt(reading, column).text, place.text.text, place.where);
}

static void judge_open_column(Reading *reading, size_t column, Doubts *doubts) {
    const char *reason = reason_from_cells(reading, column, doubts);
    reason = reason ? reason : reason_from_name(reading, column);
    if (reason)
        leave_out(&reading->columns[column], reason);
}

static void doubt_kept_column(const Reading *reading, size_t column, Doubts *doubts) {
    if (is_named_like_a_class(reading, column))
        join(&doubts->classes, column);
    if (looks_like_day_numbers(reading, column))
        join(&doubts->days, column);
}

/* The clustered column whose first stray comes earliest, or NO_COLUMN. */
static size_t find_flawed_column(const Reading *reading) {
    size_t flawed = NO_COLUMN;
    for (size_t column = 0; column < reading->source.width; column++) {
        const Column *it = &reading->columns[column];
        if (is_clustered(it) && tally_strays(&it->tally) > 0 &&
            (flawed == NO_COLUMN ||
             it->tally.first_stray < reading->columns[flawed].tally.first_stray))
            flawed = column;
    }
    return flawed;
}

bool judge_columns(Reading *reading) {
    Doubts doubts = {0};
    for (size_t column = 0; column < reading->source.width; column++)
        if (reading->columns[column].role == ROLE_OPEN)
            judge_open_column(reading, column, &doubts);
    if (!leave_out_running_numbers(reading, &doubts.running))
        return false;
    size_t flawed = find_flawed_column(reading);
    if (flawed != NO_COLUMN)
        return refuse_stray(reading, flawed);
    for (size_t column = 0; column < reading->source.width; column++)
        if (reading->columns[column].role == ROLE_OPEN)
            doubt_kept_column(reading, column, &doubts);
    warn_of_doubts(reading, &doubts);
    return count_clustered(reading) > 0 || refuse_no_columns(reading);
}
