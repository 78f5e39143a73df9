/* Tells numbers that name rows from numbers that measure them. Being whole or sorted is never
 * enough: it takes a telling name as well, or a count that skips and repeats nothing. */
#include "api/read/columns/reading.h"

#include <math.h>

#include "core/base/memory.h"

/* Fewer rows than this count up by chance too often. */
enum { FEWEST_COUNTED_ROWS = 8 };

static const char ID_WORDS[] = "id|ids|uid|uuid|guid|zip|zipcode|postcode|ssn|isbn";
static const char ID_NAMES[] = "index|idx|rowid|rownames|row.names|row_number|rownum|level_0|#|"
                               "zip code|zip_code|postal code|postal_code|phone|phone_number";
/* Run together with "id", as in userid. */
static const char ID_OWNERS[] = "user|customer|cust|client|account|member|person|patient|subject|"
                                "student|employee|product|item|order|session|record|sample|object";
/* These also end the names of measurements: refractive index, Reynolds number, uric acid. */
static const char SERIAL_WORDS[] = "no|nr|num|number|index|idx|key|code|row|serial";
static const char CLASS_WORDS[] = "label|labels|target|class|cluster|category|species|truth";
static const char CODE_WORDS[] = "code|type|kind|category|group|region|channel|gender|sex|status|"
                                 "state|country|city|store|branch|plan|colour|color|brand|segment";
static const char PERSON_WORDS[] = "name|surname|firstname|lastname|fullname|username|email|phone";
static const char LATITUDE_WORDS[] = "lat|latitude", LONGITUDE_WORDS[] = "lon|lng|long|longitude";

static const struct {
    const char *words;
    double least; /* below any date as a spreadsheet's day, as 20240131, or as a Unix time */
} DATE_NAMES[] = {{"date|datum|timestamp|datetime", 1e4},
                  {"time|at|epoch|ts|created|updated", 1e8}};

typedef struct {
    Bytes whole, first, last;
} Words;

static bool is_upper(char byte) {
    return byte >= 'A' && byte <= 'Z';
}

static bool in_word(char byte) {
    return is_letter(byte) || is_digit(byte) || (unsigned char)byte >= 0x80;
}

/* Splits customer_id, "Customer ID" and customerId alike. */
static Words split_name(const Reading *reading, size_t column) {
    const TextList *names = &reading->source.names;
    Bytes name = names->count ? text_trim(text_list_bytes(names, column)) : bytes_of("");
    Words words = {name, bytes_of(""), bytes_of("")};
    for (size_t at = 0, start; at < name.size;) {
        for (start = at++; at < name.size && in_word(name.data[start]) && in_word(name.data[at]);
             at++)
            if (is_upper(name.data[at]) && !is_upper(name.data[at - 1]))
                break;
        if (in_word(name.data[start]))
            words.last = (Bytes){name.data + start, at - start};
        if (words.first.size == 0)
            words.first = words.last;
    }
    return words;
}

/* These three pass over missing cells. */
static bool is_whole(const Reading *reading, size_t column) {
    for (size_t row = 0; row < reading->grid.rows; row++)
        if (fabs(grid_at(reading, row, column) - trunc(grid_at(reading, row, column))) > 0)
            return false;
    return true;
}

static bool lies_within(const Reading *reading, size_t column, double least, double most) {
    for (size_t row = 0; row < reading->grid.rows; row++)
        if (grid_at(reading, row, column) < least || grid_at(reading, row, column) > most)
            return false;
    return true;
}

static bool is_rising(const Reading *reading, size_t column) {
    for (size_t row = 1; row < reading->grid.rows; row++)
        if (grid_at(reading, row, column) <= grid_at(reading, row - 1, column))
            return false;
    return true;
}

bool is_named_as_id(const Reading *reading, size_t column) {
    Words words = split_name(reading, column);
    /* pandas leaves its index unnamed, and calls that "Unnamed: 0" on reading it back. */
    bool index = bytes_start(words.whole, "Unnamed: 0") ||
                 (column == 0 && words.whole.size == 0 && reading->source.names.count > 1);
    Bytes owner =
        bytes_first(words.last, words.last.size - size_min(words.last.size, strlen("id")));
    bool owned =
        text_among(owner, ID_OWNERS) && text_among(bytes_after(words.last, owner.size), "id");
    return index || owned || text_among(words.whole, ID_NAMES) ||
           text_among(words.last, ID_WORDS) || text_among(words.first, "id");
}

const char *reason_from_name(const Reading *reading, size_t column) {
    Words words = split_name(reading, column);
    if (is_named_as_id(reading, column) && is_whole(reading, column))
        return "identifier";
    bool serial = text_among(words.last, SERIAL_WORDS) || bytes_finish(words.last, "id") ||
                  bytes_finish(words.last, "ID");
    if (serial && column == 0 && reading->grid.rows >= FEWEST_COUNTED_ROWS &&
        is_rising(reading, column) && is_whole(reading, column))
        return "identifier";
    for (size_t i = 0; i < sizeof DATE_NAMES / sizeof *DATE_NAMES; i++)
        if (text_among(words.last, DATE_NAMES[i].words) &&
            lies_within(reading, column, DATE_NAMES[i].least, INFINITY))
            return "date";
    return NULL;
}

static bool counts_by_ones(const Reading *reading, size_t column) {
    double first = grid_at(reading, 0, column);
    for (size_t row = 0; row < reading->grid.rows; row++)
        if (grid_at(reading, row, column) != trunc(first) + (double)row)
            return false;
    return column == 0 || first == 0 || first == 1;
}

/* Whether it holds each number from 0 or 1 once, as a running number does after a sort. */
static bool is_shuffled_count(const Reading *reading, size_t column, bool *shuffled) {
    size_t rows = reading->grid.rows, row = 0;
    bool *seen;
    if (!NEW_ZEROED(seen, rows + 1, reading->error))
        return false;
    for (; row < rows; row++) {
        double value = grid_at(reading, row, column);
        if (!(value >= 0 && value <= (double)rows && value == trunc(value)) || seen[(size_t)value])
            break;
        seen[(size_t)value] = true;
    }
    *shuffled = row == rows && !(seen[0] && seen[rows]);
    free(seen);
    return true;
}

/* x, y, z and x1, x2 are coordinates, even of points along a line. */
static bool is_coordinate(Bytes name) {
    size_t number;
    return name.size > 0 && bytes_hold(bytes_of("xyz"), name.data[0]) &&
           (name.size == 1 || text_to_count(bytes_after(name, 1), &number));
}

bool is_running_number(const Reading *reading, size_t column, bool *running) {
    *running = false;
    if (reading->grid.rows < FEWEST_COUNTED_ROWS ||
        is_coordinate(split_name(reading, column).whole))
        return true;
    *running = counts_by_ones(reading, column);
    return *running || column > 0 || is_shuffled_count(reading, column, running);
}

bool is_named_like_a_class(const Reading *reading, size_t column) {
    Words words = split_name(reading, column);
    /* A product_category is something that is known of a row, and no answer. */
    bool attribute = wants_all_features(reading) && words.last.size < words.whole.size &&
                     text_among(words.last, "category");
    return text_among(words.last, CLASS_WORDS) && !attribute;
}

bool is_named_as_code(const Reading *reading, size_t column) {
    return text_among(split_name(reading, column).last, CODE_WORDS);
}

bool is_named_as_person(const Reading *reading, size_t column) {
    return text_among(split_name(reading, column).last, PERSON_WORDS);
}

static bool has_word(Words words, const char *list) {
    return text_among(words.last, list) || text_among(words.first, list);
}

FeatureKind coordinate_kind(const Reading *reading, size_t column) {
    Words words = split_name(reading, column);
    if (has_word(words, LATITUDE_WORDS) && lies_within(reading, column, -90, 90))
        return FEATURE_LATITUDE;
    return has_word(words, LONGITUDE_WORDS) && lies_within(reading, column, -180, 360)
               ? FEATURE_LONGITUDE
               : FEATURE_NUMBER;
}

static bool is_whole_days(const Reading *reading, size_t column, double day) {
    bool any = false;
    for (size_t row = 0; row < reading->grid.rows; row++) {
        if (fabs(fmod(grid_at(reading, row, column), day)) > 0)
            return false;
        any |= fabs(grid_at(reading, row, column)) > 365 * day;
    }
    return any;
}

/* What pandas writes for dates in JSON: milliseconds since 1970, or a finer unit. They are moments
 * from 1990 to 2040, or midnights from 1900 to 2100. */
bool looks_like_epoch_times(const Reading *reading, size_t column) {
    static const double YEAR = 365.25 * 86400, UNITS[] = {1e3, 1e6, 1e9};
    for (size_t i = 0; i < sizeof UNITS / sizeof *UNITS; i++) {
        double year = YEAR * UNITS[i];
        if (lies_within(reading, column, 20 * year, 70 * year) ||
            (is_whole_days(reading, column, 86400 * UNITS[i]) &&
             lies_within(reading, column, -70 * year, 130 * year)))
            return is_whole(reading, column);
    }
    return false;
}

/* What a spreadsheet's dates become when they lose their format. */
bool looks_like_day_numbers(const Reading *reading, size_t column) {
    enum { DAY_OF_1990 = 32874, DAY_OF_2040 = 51136 };
    return lies_within(reading, column, DAY_OF_1990, DAY_OF_2040) &&
           reading->grid.rows >= FEWEST_COUNTED_ROWS && is_whole(reading, column);
}
