/* Which columns are categories, and how their values are numbered. */
#include "api/read/columns/reading.h"

#include <math.h>

#include "core/base/memory.h"

enum {
    FEW_VALUES = 12,     /* as many as a scale of ranks has */
    MANY_VALUES = 50,    /* more than a list of answers has */
    MOST_VALUES = 20000, /* more than this name rows, however often they repeat */
    SENTENCE_WORDS = 4,  /* on average */
    MANY_COUNTS = 16,    /* beside this many columns of counts, 0 and 1 are counts too */
    GLANCE_ROWS = 1000,  /* enough to see that values repeat */
    ROWS_PER_VALUE = 10, /* with that many, a column is a category beyond doubt */
};

static const char TRUE_WORDS[] = "true|t|yes|y|1|on|ja|oui|si|wahr|vrai";
static const char FALSE_WORDS[] = "false|f|no|n|0|off|nein|non|falsch|faux";

static const TextList *classes_of(const Reading *reading, size_t column) {
    return &reading->columns[column].tally.classes.texts;
}

bool has_few_values(const Reading *reading, size_t column) {
    double values[FEW_VALUES];
    size_t count = 0;
    for (size_t row = 0; row < reading->grid.rows; row++) {
        double value = grid_at(reading, row, column);
        size_t i = 0;
        while (i < count && values[i] != value)
            i++;
        if (isnan(value) || i < count)
            continue;
        if (count == FEW_VALUES)
            return false;
        values[count++] = value;
    }
    return 2 * count <= count_numbers(reading, column);
}

/* Scripts without spaces: Chinese and Japanese have about a word for each character, and Thai, Lao,
 * Burmese and Khmer one for four. */
static double words_begun(unsigned char byte, unsigned char next) {
    if (byte == ' ' || (byte >= 0xE3 && byte <= 0xE9))
        return 1;
    bool thai = byte == 0xE0 && next >= 0xB8 && next <= 0xBB;
    bool burmese = byte == 0xE1 && next <= 0x82, khmer = byte == 0xE1 && (next | 1) == 0x9F;
    return thai || burmese || khmer ? 0.25 : 0;
}

static double mean_words(const TextList *texts) {
    const unsigned char *bytes = (const unsigned char *)texts->text.data;
    double words = (double)texts->count;
    for (size_t i = 0; i + 1 < texts->text.size; i++)
        words += words_begun(bytes[i], bytes[i + 1]);
    return words / (double)size_max(texts->count, 1);
}

/* Why a column of words is no category, or NULL. */
static const char *reason_from_values(const Reading *reading, size_t column) {
    const TextList *classes = classes_of(reading, column);
    size_t filled = count_filled(reading, column);
    bool repeats = 2 * classes->count <= filled || (classes->count <= 2 && classes->count < filled);
    double words = mean_words(classes);
    if (filled == 1 && reading->grid.rows > 1)
        return "mostly_empty";
    if (is_named_as_person(reading, column) && (!repeats || classes->count > MANY_VALUES))
        return "identifier";
    if (words >= SENTENCE_WORDS && classes->count > MANY_VALUES)
        return "text";
    if (repeats && classes->count <= MOST_VALUES)
        return is_named_as_id(reading, column) && classes->count > MANY_VALUES ? "identifier"
                                                                               : NULL;
    return words > 1.5 ? "text" : "identifier";
}

static bool is_free_text(const Column *column) {
    return column->unproven && column->reason && strcmp(column->reason, "text") == 0;
}

/* A lone category of phrases is better clustered by what the phrases say. */
static bool has_only_text(Reading *reading) {
    size_t clustered = 0, last = 0;
    for (size_t column = 0; column < reading->source.width; column++) {
        const Column *it = &reading->columns[column];
        bool running = false;
        if (role_is_clustered(it->role) &&
            !(it->role == ROLE_OPEN && is_running_number(reading, column, &running) && running)) {
            clustered++;
            last = column;
        }
    }
    if (clustered != 1 || !reading->columns[last].unproven ||
        reading->columns[last].role != ROLE_CATEGORY ||
        mean_words(classes_of(reading, last)) < SENTENCE_WORDS)
        return clustered == 0;
    leave_out(&reading->columns[last], "text");
    return true;
}

static void pick_free_text(Reading *reading) {
    bool alone = has_only_text(reading);
    for (size_t column = 0, longest = 0; column < reading->source.width; column++) {
        Column *it = &reading->columns[column];
        if (!is_free_text(it))
            continue;
        const TextList *texts = classes_of(reading, column);
        if (alone || it->asked) {
            reread_as(it, ROLE_TEXT);
        } else if (texts->text.size > longest && mean_words(texts) >= SENTENCE_WORDS - 1) {
            longest = texts->text.size;
            reading->keywords = column;
        }
    }
}

void judge_categories(Reading *reading) {
    for (size_t column = 0; column < reading->source.width; column++) {
        Column *it = &reading->columns[column];
        const char *reason = it->unproven ? reason_from_values(reading, column) : NULL;
        if (reason && (!it->asked || strcmp(reason, "text") == 0))
            leave_out(it, reason);
    }
    if (!reading->describing)
        pick_free_text(reading);
}

/* The highest of a column's values if they are whole and none is negative, and otherwise -1. */
static double highest_count(const Reading *reading, size_t column) {
    double highest = 0;
    for (size_t row = 0; row < reading->grid.rows; row++) {
        double value = grid_at(reading, row, column);
        if (value < 0 || value > trunc(value))
            return -1;
        highest = value > highest ? value : highest;
    }
    return highest;
}

static bool has_zero(const Reading *reading, size_t column) {
    size_t row = 0;
    while (row < reading->grid.rows && grid_at(reading, row, column) != 0)
        row++;
    return row < reading->grid.rows;
}

static bool has_many_counts(const Reading *reading) {
    size_t counts = 0;
    for (size_t column = 0; column < reading->source.width && counts <= MANY_COUNTS; column++)
        counts += reading->columns[column].role <= ROLE_NUMBER &&
                  highest_count(reading, column) > 1 && has_zero(reading, column);
    return counts > MANY_COUNTS;
}

/* Leaves the numbers as they are if they turn out to have too many values. */
static bool make_category(Reading *reading, size_t column) {
    Column *it = &reading->columns[column];
    Dictionary seen = {0};
    size_t most =
        size_min(size_max(count_filled(reading, column) / ROWS_PER_VALUE, 2), GLANCE_ROWS);
    bool ok = true;
    for (size_t row = 0, number; ok && row < reading->grid.rows && seen.texts.count <= most;
         row++) {
        double value = grid_at(reading, row, column) + 0.0;
        ok = isnan(value) || dictionary_add(&seen, (Bytes){(const char *)&value, sizeof value},
                                            &number, reading->error);
    }
    if (ok && seen.texts.count <= most)
        reread_as(it, ROLE_CATEGORY);
    dictionary_free(&seen);
    return ok;
}

bool find_coded_numbers(Reading *reading) {
    if (reading->source.names.count == 0)
        return true;
    bool flags = !has_many_counts(reading);
    for (size_t column = 0; column < reading->source.width; column++) {
        if (reading->columns[column].role > ROLE_NUMBER)
            continue;
        double highest = highest_count(reading, column);
        bool coded = (flags && highest == 1 && has_zero(reading, column)) ||
                     (highest > 0 && is_named_as_code(reading, column));
        if (coded && !make_category(reading, column))
            return false;
    }
    return fill_grid(reading);
}

/* 0 for false, 1 for true, and 2 for any other text. */
static size_t truth_of(Bytes text) {
    return text_among(text, FALSE_WORDS) ? 0 : text_among(text, TRUE_WORDS) ? 1 : 2;
}

/* Shorter digits come first, so that codes are in the order of their numbers. */
static int compare_names(const void *left, const void *right, void *list) {
    return strverscmp(text_list_at(list, *(const size_t *)left),
                      text_list_at(list, *(const size_t *)right));
}

/* Puts the first false and the first true spelling in front, if there is nothing else. */
static bool find_boolean(const TextList *classes, size_t *order) {
    size_t first[3] = {NOT_FOUND, NOT_FOUND, NOT_FOUND};
    for (size_t i = classes->count; i-- > 0;)
        first[truth_of(text_list_bytes(classes, order[i]))] = order[i];
    if (first[0] == NOT_FOUND || first[1] == NOT_FOUND || first[2] != NOT_FOUND)
        return false;
    memcpy(order, first, 2 * sizeof *order);
    return true;
}

/* Codes follow the order of the names, and not that of the rows. */
bool name_categories(const Reading *reading, size_t column, SchemaColumn *described) {
    const TextList *classes = classes_of(reading, column);
    if (!wants_all_features(reading))
        return text_list_add_all(&described->categories, classes, reading->error);
    size_t *order, count = classes->count;
    if (!NEW(order, count, reading->error))
        return false;
    for (size_t i = 0; i < count; i++)
        order[i] = i;
    qsort_r(order, count, sizeof *order, compare_names, (void *)classes);
    if (find_boolean(classes, order)) {
        described->kind = FEATURE_BOOLEAN;
        count = 2;
    }
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = text_list_add(&described->categories, text_list_bytes(classes, order[i]),
                           reading->error);
    free(order);
    return ok;
}

static void number_classes(const Dictionary *classes, const SchemaColumn *described,
                           size_t *numbers) {
    const TextList *categories = &described->categories;
    for (size_t i = 0; i < classes->texts.count; i++)
        numbers[i] = described->kind == FEATURE_BOOLEAN
                         ? truth_of(text_list_bytes(&classes->texts, i))
                         : categories->count;
    for (size_t k = 0, found; k < categories->count; k++)
        if ((found = dictionary_find(classes, text_list_bytes(categories, k))) != NOT_FOUND)
            numbers[found] = k;
}

static void warn_of_unknown_class(const Reading *reading, const Renumbering *matched,
                                  size_t known) {
    size_t rows = reading->grid.rows, row = rows, column = matched->column;
    for (size_t i = 0; i < matched->count; i++)
        row = matched->numbers[i] == known ? 0 : row;
    while (row < rows && (isnan(grid_at(reading, row, column)) ||
                          matched->numbers[(size_t)grid_at(reading, row, column)] != known))
        row++;
    if (row == rows)
        return;
    CellPlace place = place_of(reading, row, column);
    warnings_add(&reading->task->warnings, "unknown_category",
                 "The column \"%s\" holds categories that the clustered table did not, such as "
                 "\"%s\" %s. They count as none of the known ones.",
                 column_excerpt(reading, column).text, place.text.text, place.where);
}

static bool match_column(const Reading *reading, size_t column, const SchemaColumn *described,
                         Renumbering *matched) {
    const Dictionary *classes = &reading->columns[column].tally.classes;
    *matched = (Renumbering){.column = column, .count = classes->texts.count};
    if (!NEW(matched->numbers, matched->count, reading->error))
        return false;
    number_classes(classes, described, matched->numbers);
    warn_of_unknown_class(reading, matched, described->categories.count);
    return true;
}

bool match_categories(Reading *reading, const Schema *schema, const size_t *places) {
    Renumbering *matched;
    size_t count = 0;
    bool ok = NEW(matched, schema->count, reading->error);
    for (size_t i = 0; ok && i < schema->count; i++)
        if (schema->columns[i].categories.count > 0 && places[i] != NO_COLUMN)
            ok = match_column(reading, places[i], &schema->columns[i], &matched[count++]);
    if (ok)
        renumber_classes(reading, matched, count, 0, reading->grid.rows);
    renumberings_free(matched, count);
    return ok && task_check(reading->task);
}

/* The values of the columns that were left out as text, in the first rows. */
typedef struct {
    const Reading *reading;
    Dictionary *values;
    Buffer scratch;
} Glance;

static bool is_unused_text(const Reading *reading, size_t column) {
    const char *reason = reading->columns[column].reason;
    return reason && strcmp(reason, "text") == 0;
}

static bool glance_at_row(void *context, const Row *row) {
    Glance *glance = context;
    const Reading *reading = glance->reading;
    for (size_t column = 0, number; column < reading->source.width; column++) {
        Spelling spelling;
        if (is_unused_text(reading, column) &&
            !dictionary_add(
                &glance->values[column],
                cell_text(row_cell(&reading->source, row, column, &spelling), &glance->scratch),
                &number, reading->error))
            return false;
    }
    return row->index + 1 < GLANCE_ROWS;
}

bool warn_of_unused_categories(const Reading *reading) {
    const Source *source = &reading->source;
    size_t count = 0, first = 0, rows = size_min(source->rows, GLANCE_ROWS);
    while (first < source->width && !is_unused_text(reading, first))
        first++;
    if (first == source->width)
        return true;
    Glance glance = {.reading = reading};
    bool ok =
        NEW_ZEROED(glance.values, source->width, reading->error) &&
        source_visit(source, 0, source_part_count(source), glance_at_row, &glance, reading->error);
    for (size_t column = source->width; glance.values && column-- > 0;) {
        size_t values = glance.values[column].texts.count;
        if (values > 1 && values * ROWS_PER_VALUE <= rows &&
            !is_named_like_a_class(reading, column)) {
            first = column;
            count++;
        }
        dictionary_free(&glance.values[column]);
    }
    if (ok && count > 0)
        warnings_add(&reading->task->warnings, "categories_left_out",
                     "%zu %s left out, %s \"%s\". To use %s, set `features=all`, as /v2 and `kith "
                     "fit` do.",
                     count, count == 1 ? "column of categories was" : "columns of categories were",
                     count == 1 ? "namely" : "such as", column_excerpt(reading, first).text,
                     count == 1 ? "it" : "them");
    free(glance.values);
    buffer_free(&glance.scratch);
    return ok;
}
