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
    Group mixed, sparse, running, classes, answers, days, epochs;
} Doubts;

static void join(Group *group, size_t column) {
    if (group->count++ == 0)
        group->first = column;
}

static bool refuse_stray_time(const Reading *reading, size_t column) {
    CellPlace place = place_of(reading, reading->columns[column].tally.first_stray, column);
    error_set(reading->error, ERROR_DATA, "not_a_date",
              "The column \"%s\" holds \"%s\" %s, which is not a date or a time. Write it as in "
              "2024-01-31 09:30, list it in `missing_values`, or leave the column out.",
              column_excerpt(reading, column).text, place.text.text, place.where);
    error_locate(reading->error, place.line, column_name(reading, column), NULL);
    return false;
}

static bool refuse_stray(const Reading *reading, size_t column) {
    const ColumnTally *tally = &reading->columns[column].tally;
    CellPlace place = place_of(reading, tally->first_stray, column);
    bool text = count_numbers(reading, column) == 0 && tally_strays(tally) > 1;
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

typedef enum { CONTENT_NONE, CONTENT_NUMBERS, CONTENT_DATES, CONTENT_MIXED, CONTENT_WORDS } Content;

static Content content_of(const Reading *reading, size_t column) {
    const ColumnTally *tally = &reading->columns[column].tally;
    size_t numbers = count_numbers(reading, column) + tally->counts[VALUE_INFINITE];
    size_t texts = tally_strays(tally) - tally->counts[VALUE_INFINITE];
    if (numbers + texts == 0)
        return CONTENT_NONE;
    if (2 * tally->counts[VALUE_DATE] > numbers + texts)
        return CONTENT_DATES;
    if (texts < numbers && (texts <= 1 || texts * CELLS_PER_STRAY <= numbers + texts))
        return CONTENT_NUMBERS;
    return 2 * (numbers + tally->counts[VALUE_NUMBERLIKE]) > numbers + texts ? CONTENT_MIXED
                                                                             : CONTENT_WORDS;
}

static bool is_clustered(const Column *column) {
    return role_is_clustered(column->role);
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

/* Where no other column tells the rows apart, counts and times must be the data. */
static bool leave_out_counts_and_times(Reading *reading, Doubts *doubts) {
    size_t width = reading->source.width;
    bool *running = NULL, *times = NULL, others = false;
    bool ok =
        NEW_ZEROED(running, width, reading->error) && NEW_ZEROED(times, width, reading->error);
    for (size_t column = 0; ok && column < width; column++) {
        const Column *it = &reading->columns[column];
        ok = it->role != ROLE_OPEN || is_running_number(reading, column, &running[column]);
        times[column] = it->role == ROLE_OPEN && reading->source.names.count > 0 &&
                        looks_like_epoch_times(reading, column);
        others = others || (is_clustered(it) && !running[column] && !times[column] &&
                            (it->role == ROLE_TEXT || varies(reading, column)));
    }
    bool json = bytes_start(bytes_of(reading->source.detected.format), "json");
    for (size_t column = 0; ok && others && column < width; column++) {
        if (running[column] || times[column])
            leave_out(&reading->columns[column], running[column] ? "identifier" : "date");
        if (running[column] || (times[column] && !json))
            join(running[column] ? &doubts->running : &doubts->epochs, column);
    }
    free(running);
    free(times);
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
    warn(reading, doubts->answers, "class_column",
         "is named like a class, so it is described but not clustered. To cluster by it, name it "
         "in `columns`.");
    warn(reading, doubts->epochs, "date_column",
         "looks like times since 1970, and was left out. To keep it, name it in `columns`.");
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
                "`delimiter` and `decimal`, or name columns of text in `categorical` or `text`.",
                column_excerpt(reading, column).text, place.text.text, place.where);
}

static bool is_too_sparse(const Reading *reading, size_t column) {
    return 2 * count_filled(reading, column) < reading->grid.rows &&
           reading->source.options->missing != MISSING_KEEP;
}

/* Ranks such as "1", "2" and "3+" are a category, where numbers with typing errors are not. */
static bool may_be_category(const Reading *reading, size_t column, Content content) {
    const ColumnTally *tally = &reading->columns[column].tally;
    if (content == CONTENT_NUMBERS)
        return tally_strays(tally) - tally->counts[VALUE_INFINITE] > 1 &&
               has_few_values(reading, column);
    return content == CONTENT_WORDS ||
           (content == CONTENT_MIXED && has_few_values(reading, column));
}

static const char *reason_from_cells(const Reading *reading, size_t column, Content content,
                                     Doubts *doubts) {
    if (content == CONTENT_NONE || content == CONTENT_DATES)
        return content == CONTENT_NONE ? "empty" : "date";
    if (content == CONTENT_MIXED)
        join(&doubts->mixed, column);
    if (content != CONTENT_NUMBERS)
        return "text";
    if (!is_too_sparse(reading, column))
        return reason_from_name(reading, column);
    join(&doubts->sparse, column);
    return "mostly_empty";
}

static bool judge_column(Reading *reading, size_t column, Doubts *doubts) {
    Column *it = &reading->columns[column];
    Content content = content_of(reading, column);
    bool all = wants_all_features(reading), open = it->role == ROLE_OPEN;
    const char *reason = NULL;
    if (content == CONTENT_DATES && (!open || reading->describing)) {
        reread_as(it, ROLE_TIME);
        return settle_date_order(reading, column);
    }
    if (open && all && !reading->describing && is_named_like_a_class(reading, column)) {
        leave_out(it, "class");
        join(&doubts->answers, column);
    } else if (all && may_be_category(reading, column, content)) {
        reread_as(it, ROLE_CATEGORY);
        it->unproven = true;
    } else if (open && (reason = reason_from_cells(reading, column, content, doubts))) {
        leave_out(it, reason);
    }
    return true;
}

static void leave_out_sparse_categories(Reading *reading, Doubts *doubts) {
    for (size_t column = 0; column < reading->source.width; column++) {
        Column *it = &reading->columns[column];
        if (it->role == ROLE_CATEGORY && it->unproven && !it->asked &&
            is_too_sparse(reading, column)) {
            leave_out(it, "mostly_empty");
            join(&doubts->sparse, column);
        }
    }
}

/* Reads again the columns that turn out not to be numbers. */
static bool find_kinds(Reading *reading, Doubts *doubts) {
    for (size_t column = 0; column < reading->source.width; column++)
        if (reading->columns[column].role <= ROLE_NUMBER && !judge_column(reading, column, doubts))
            return false;
    if (!fill_grid(reading))
        return false;
    judge_categories(reading);
    leave_out_sparse_categories(reading, doubts);
    return fill_grid(reading) && leave_out_counts_and_times(reading, doubts);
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
        if ((is_clustered(it) || it->role == ROLE_WEIGHT) && tally_strays(&it->tally) > 0 &&
            (flawed == NO_COLUMN ||
             it->tally.first_stray < reading->columns[flawed].tally.first_stray))
            flawed = column;
    }
    return flawed;
}

static bool check_cells(const Reading *reading) {
    size_t flawed = reading->describing ? NO_COLUMN : find_flawed_column(reading);
    if (flawed == NO_COLUMN)
        return true;
    return reading->columns[flawed].role == ROLE_TIME ? refuse_stray_time(reading, flawed)
                                                      : refuse_stray(reading, flawed);
}

static bool check_importance(const Reading *reading) {
    bool any = false;
    for (size_t column = 0; column < reading->source.width; column++) {
        const Column *it = &reading->columns[column];
        any |= is_clustered(it) && (!it->weighed || it->importance > 0);
        if (it->weighed && it->importance > 0 && !is_clustered(it)) {
            error_set(reading->error, ERROR_PARAMETER, "invalid_parameter",
                      "`importance` names the column \"%s\", which is left out (%s). Name it in "
                      "`columns` too, or take it out of `importance`.",
                      column_excerpt(reading, column).text, it->reason);
            error_locate(reading->error, 0, column_name(reading, column), "importance");
            return false;
        }
    }
    return any || FAIL_PARAMETER(reading->error, ERROR_PARAMETER, "invalid_parameter", "importance",
                                 "`importance` gives every column the weight 0. Raise one.");
}

bool judge_columns(Reading *reading) {
    if (reading->earlier)
        return check_cells(reading);
    Doubts doubts = {0};
    if (!find_kinds(reading, &doubts) || !check_cells(reading))
        return false;
    for (size_t column = 0; column < reading->source.width; column++)
        if (reading->columns[column].role == ROLE_OPEN)
            doubt_kept_column(reading, column, &doubts);
    warn_of_doubts(reading, &doubts);
    if (!(wants_all_features(reading) ? find_coded_numbers(reading)
                                      : warn_of_unused_categories(reading)))
        return false;
    return reading->describing ||
           (count_clustered(reading) > 0 ? check_importance(reading) : refuse_no_columns(reading));
}
