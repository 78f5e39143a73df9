/* What the user's parameters, or an earlier table's schema, make of each column. */
#include "api/read/columns/reading.h"

#include "core/base/memory.h"

enum { MOST_IMPORTANCE = 1000000 };

static bool refuse_unknown(const Reading *reading, Bytes name, const char *parameter) {
    char list[NAME_LIST_SIZE];
    list_names(&reading->names.texts, list);
    error_set(reading->error, ERROR_PARAMETER, "unknown_column",
              "`%s` names the column \"%s\", which the table lacks. %s: %s.", parameter,
              excerpt(name).text,
              reading->source.names.count
                  ? "Its columns are"
                  : "No header was found (see `header`), so its columns are",
              list);
    error_locate(reading->error, 0, excerpt(name).text, parameter);
    return false;
}

static bool read_position(const Reading *reading, Bytes text, size_t *column) {
    size_t number;
    if (!text_to_count(text_trim(text), &number) || number < 1 || number > reading->source.width)
        return false;
    *column = number - 1;
    return true;
}

/* A name comes before a number, since pandas names columns 0, 1, 2. */
static bool find_named_or_numbered(const Reading *reading, Bytes text, size_t *column) {
    if (!find_column(reading, text, column))
        return false;
    if (*column == NO_COLUMN)
        read_position(reading, text, column);
    return true;
}

static bool mark_range(const Reading *reading, Bytes item, bool *marks) {
    const char *dash = bytes_find(item, "-");
    size_t first, last;
    if (!dash || !read_position(reading, bytes_between(item.data, dash), &first) ||
        !read_position(reading, bytes_between(dash + 1, bytes_end(item)), &last) || first > last)
        return false;
    memset(marks + first, true, last - first + 1);
    return true;
}

/* "embedding" stands for embedding[0], embedding[1] and the rest. */
static bool mark_nested(const Reading *reading, Bytes item, bool *marks) {
    bool found = false;
    bool json = bytes_start(bytes_of(reading->source.detected.format), "json");
    if (!json && dictionary_find(&reading->names, item) != NOT_FOUND)
        return false;
    for (size_t column = 0; column < reading->source.width; column++) {
        const char *name = column_name(reading, column);
        if (item.size > 0 && strncasecmp(name, item.data, item.size) == 0 &&
            (name[item.size] == '[' || (json && name[item.size] == '.')))
            found = marks[column] = true;
    }
    return found;
}

static bool mark_item(const Reading *reading, Bytes item, const char *parameter, bool *marks) {
    size_t column;
    if (mark_nested(reading, item, marks))
        return task_check(reading->task);
    if (!find_named_or_numbered(reading, item, &column))
        return false;
    if (column != NO_COLUMN)
        marks[column] = true;
    return column != NO_COLUMN || mark_range(reading, item, marks) ||
           refuse_unknown(reading, item, parameter);
}

/* A list that is as a whole a column's name, commas and all, is that column. */
static bool mark_list(const Reading *reading, const char *list, const char *parameter,
                      bool *marks) {
    size_t whole = NO_COLUMN;
    if (strchr(list, ',') && !find_column(reading, bytes_of(list), &whole))
        return false;
    if (whole != NO_COLUMN)
        return marks[whole] = true;
    TextList items = {0};
    bool ok = option_list(list, parameter, &items, reading->error) &&
              limit_columns(reading->source.limits, items.count, reading->error);
    for (size_t i = 0; ok && i < items.count; i++)
        ok = mark_item(reading, text_list_bytes(&items, i), parameter, marks);
    text_list_free(&items);
    return ok;
}

static bool is_given(const char *text) {
    return text && *text;
}

static bool is_listed(const char *text) {
    return is_given(text) && strcmp(text, "[]") != 0;
}

static void give_role(Reading *reading, size_t column, Role role, const char *reason) {
    reading->columns[column].role = role;
    reading->columns[column].reason = reason;
    reading->columns[column].asked = role == ROLE_NUMBER;
}

static void leave_out_all(Reading *reading) {
    for (size_t column = 0; column < reading->source.width; column++)
        give_role(reading, column, ROLE_NONE, "not_selected");
}

static bool assign_list(Reading *reading, const char *list, const char *parameter, Role role,
                        const char *reason) {
    if (!is_given(list))
        return true;
    bool *marks;
    bool ok = NEW_ZEROED(marks, reading->source.width, reading->error) &&
              mark_list(reading, list, parameter, marks);
    for (size_t column = 0; ok && column < reading->source.width; column++)
        if (marks[column])
            give_role(reading, column, role, reason);
    free(marks);
    return ok;
}

static bool assign_one(Reading *reading, const char *name, const char *parameter, Role role,
                       size_t *column) {
    if (!is_given(name))
        return true;
    if (!find_named_or_numbered(reading, bytes_of(name), column))
        return false;
    if (*column == NO_COLUMN)
        return refuse_unknown(reading, bytes_of(name), parameter);
    give_role(reading, *column, role, parameter);
    return true;
}

static bool assign_single_columns(Reading *reading) {
    const ReadOptions *options = reading->source.options;
    return assign_one(reading, options->weight, "weight", ROLE_WEIGHT, &reading->weight) &&
           assign_one(reading, options->id, "id", ROLE_NONE, &reading->id) &&
           assign_one(reading, options->truth, "truth", ROLE_TRUTH, &reading->truth);
}

static bool weigh_item(Reading *reading, Bytes item, bool *marks) {
    const char *colon = memrchr(item.data, ':', item.size);
    double weight;
    if (!colon ||
        !number_read(text_trim(bytes_between(colon + 1, bytes_end(item))), '.', &weight) ||
        !(weight >= 0 && weight <= MOST_IMPORTANCE))
        return FAIL_PARAMETER(reading->error, ERROR_PARAMETER, "invalid_parameter", "importance",
                              "`importance` lists columns with weights from 0 to %d, as in "
                              "income:2,city:0.5, and \"%s\" is no such item.",
                              MOST_IMPORTANCE, excerpt(item).text);
    memset(marks, 0, reading->source.width);
    if (!mark_item(reading, text_trim(bytes_between(item.data, colon)), "importance", marks))
        return false;
    for (size_t column = 0; column < reading->source.width; column++) {
        if (marks[column]) {
            reading->columns[column].weighed = true;
            reading->columns[column].importance = weight;
        }
    }
    return true;
}

static bool assign_importance(Reading *reading) {
    TextList items = {0};
    bool *marks = NULL;
    bool ok =
        option_list(reading->source.options->importance, "importance", &items, reading->error) &&
        limit_columns(reading->source.limits, items.count, reading->error) &&
        NEW(marks, reading->source.width, reading->error);
    for (size_t i = 0; ok && i < items.count; i++)
        ok = weigh_item(reading, text_list_bytes(&items, i), marks);
    text_list_free(&items);
    free(marks);
    return ok;
}

/* Each step overrides those before it. */
bool assign_roles(Reading *reading) {
    const ReadOptions *options = reading->source.options;
    if (is_listed(options->columns))
        leave_out_all(reading);
    else if (reading->source.row_names != NO_COLUMN)
        give_role(reading, reading->source.row_names, ROLE_NONE, "identifier");
    return assign_list(reading, options->columns, "columns", ROLE_NUMBER, NULL) &&
           assign_list(reading, options->categorical, "categorical", ROLE_CATEGORY, NULL) &&
           assign_list(reading, options->text, "text", ROLE_TEXT, NULL) &&
           assign_list(reading, options->ignore, "ignore", ROLE_NONE, "ignored") &&
           assign_single_columns(reading) && assign_importance(reading);
}

bool assign_roles_to_all(Reading *reading) {
    for (size_t column = 0; column < reading->source.width; column++) {
        Role role = reading->columns[column].role;
        if (role == ROLE_TEXT || column == reading->id || column == reading->source.row_names)
            give_role(reading, column, ROLE_NONE, "identifier");
        else if (role > ROLE_TEXT)
            give_role(reading, column, column == reading->truth ? ROLE_CATEGORY : ROLE_OPEN, NULL);
    }
    reading->id = reading->truth = reading->weight = NO_COLUMN;
    reading->describing = true;
    return true;
}

static bool refuse_lacking(const Reading *reading, Bytes name) {
    char list[NAME_LIST_SIZE];
    list_names(&reading->names.texts, list);
    error_set(reading->error, ERROR_DATA, "missing_column",
              "The new rows lack the column \"%s\", which was clustered. They have: %s.",
              excerpt(name).text, list);
    error_locate(reading->error, 0, name.data, NULL);
    return false;
}

static bool place_by_name(const Reading *reading, const Schema *schema, size_t *places) {
    size_t lacking = 0, first = 0;
    for (size_t i = schema->count; i-- > 0;) {
        if (!find_column(reading, text_list_bytes(&schema->names, i), &places[i]))
            return false;
        lacking += places[i] == NO_COLUMN;
        first = places[i] == NO_COLUMN ? i : first;
    }
    if (lacking == 0)
        return true;
    Bytes name = text_list_bytes(&schema->names, first);
    if (lacking == schema->count || !schema->keeps_gaps ||
        reading->source.options->missing == MISSING_ERROR)
        return refuse_lacking(reading, name);
    warnings_add(
        &reading->task->warnings, "missing_column",
        "The new rows lack %zu of the %zu clustered columns, %s \"%s\". They were placed by "
        "the others, with less confidence.",
        lacking, schema->count, lacking == 1 ? "namely" : "such as", excerpt(name).text);
    return true;
}

static bool inherit_id(Reading *reading, const Schema *schema, bool by_name) {
    if (reading->id != NO_COLUMN || schema->id.count == 0 || !by_name)
        return true;
    if (!find_column(reading, text_list_bytes(&schema->id, 0), &reading->id))
        return false;
    if (reading->id != NO_COLUMN && reading->id != reading->truth)
        give_role(reading, reading->id, ROLE_NONE, "id");
    return true;
}

static Role role_of(FeatureKind kind) {
    static const Role ROLES[] = {
        [FEATURE_NUMBER] = ROLE_NUMBER,    [FEATURE_CATEGORY] = ROLE_CATEGORY,
        [FEATURE_BOOLEAN] = ROLE_CATEGORY, [FEATURE_TIME] = ROLE_TIME,
        [FEATURE_LATITUDE] = ROLE_NUMBER,  [FEATURE_LONGITUDE] = ROLE_NUMBER,
        [FEATURE_EMBEDDING] = ROLE_TEXT};
    return ROLES[kind];
}

/* Nameless rows hold either the clustered columns alone or all those of the earlier table. */
static bool place_by_position(const Reading *reading, const Schema *schema, size_t *places) {
    size_t width = reading->source.width;
    for (size_t i = 0; i < schema->count; i++)
        places[i] = width == schema->count ? i : schema->columns[i].position;
    return width == schema->count || width == schema->table_width ||
           FAIL(reading->error, ERROR_DATA, "missing_column",
                "The new rows have %zu column%s, to be matched by position. Send the %zu that were "
                "clustered, or all %zu of the earlier table. In JSON, one row is [[1, 2]].",
                width, width == 1 ? "" : "s", schema->count, schema->table_width);
}

bool assign_roles_like(Reading *reading, const Schema *schema, size_t *places) {
    bool by_name = schema->named && reading->source.names.count > 0;
    reading->earlier = schema;
    leave_out_all(reading);
    if (!(by_name ? place_by_name : place_by_position)(reading, schema, places) ||
        !assign_single_columns(reading) || !inherit_id(reading, schema, by_name))
        return false;
    for (size_t i = 0; i < schema->count; i++) {
        if (places[i] == NO_COLUMN)
            continue;
        Column *column = &reading->columns[places[i]];
        if (!column->reason || column->role != ROLE_NONE)
            return FAIL(reading->error, ERROR_DATA, "missing_column",
                        "The column \"%s\" of the new rows would have to serve as two columns.",
                        column_excerpt(reading, places[i]).text);
        give_role(reading, places[i], role_of(schema->columns[i].kind), NULL);
        column->day_first = schema->columns[i].day_first;
    }
    return true;
}
