#include "api/write/names_wording.h"

#include <ctype.h>
#include <math.h>
#include <strings.h>
#include <time.h>

#include "api/read/text/number.h"
#include "api/read/text/unicode.h"
#include "api/write/rows.h"

enum { WORDS_CHARACTERS = 32, UNIT_BYTES = 6, DIGITS = 12 };

/* Under this, a category is said to be "mostly" at a level. */
static const double PLAIN_SHARE = 0.75;

static void add(Buffer *phrase, const char *text) {
    buffer_add(phrase, bytes_of(text));
}

/* Most numbers in names are round already, and printf is slow. */
static Spelling spell_rounded(double *number, int digits) {
    Spelling spelling = number_spell(*number + 0.0, false);
    if (strlen(spelling.text) <= (size_t)digits)
        return spelling;
    snprintf(spelling.text, sizeof spelling.text, "%.*e", digits - 1, *number);
    *number = strtod(spelling.text, NULL) + 0.0;
    snprintf(spelling.text, sizeof spelling.text, "%.15g", *number);
    return spelling;
}

void word_number(Buffer *phrase, double number, int digits) {
    Spelling spelling = spell_rounded(&number, digits);
    const char *text = spelling.text;
    bool grouped = fabs(number) >= 1e4 && fabs(number) < 1e15;
    size_t whole = strcspn(text, ".");
    for (size_t i = 0; text[i]; i++) {
        buffer_add_byte(phrase, text[i]);
        if (grouped && is_digit(text[i]) && i + 1 < whole && (whole - i) % 3 == 1)
            buffer_add_byte(phrase, ',');
    }
}

void word_time(Buffer *phrase, double seconds, char between) {
    struct tm at;
    if (fabs(seconds) > 1e12 || !gmtime_r(&(time_t){(time_t)floor(seconds)}, &at)) {
        word_number(phrase, seconds, DIGITS);
        return;
    }
    buffer_format(phrase, "%04d-%02d-%02d", at.tm_year + 1900, at.tm_mon + 1, at.tm_mday);
    if (at.tm_hour || at.tm_min || at.tm_sec)
        buffer_format(phrase, "%c%02d:%02d", between, at.tm_hour, at.tm_min);
    if (at.tm_sec)
        buffer_format(phrase, ":%02d", at.tm_sec);
}

void word_place(Buffer *phrase, double latitude, double longitude, double spread) {
    int decimals = (int)fmin(fmax(ceil(-log10(spread / 3)), 0), 4);
    buffer_format(phrase, "near %.*f°%c %.*f°%c", decimals, fabs(latitude),
                  latitude < 0 ? 'S' : 'N', decimals, fabs(longitude), longitude < 0 ? 'W' : 'E');
}

/* On one line, and cut short if it is long. */
static void add_words(Buffer *phrase, Bytes text) {
    uint32_t point;
    for (size_t size, count = 0; (size = utf8_read(text, &point)); text = bytes_after(text, size)) {
        if (++count == WORDS_CHARACTERS && size < text.size) {
            add(phrase, "…");
            return;
        }
        utf8_add(phrase, point < ' ' || is_padding(point) ? ' ' : point);
    }
}

static bool is_lower(char byte) {
    return byte >= 'a' && byte <= 'z';
}

static bool is_upper(char byte) {
    return byte >= 'A' && byte <= 'Z';
}

/* "MonthlyCharges" and "monthly_charges" become "monthly charges". "pH" and "TV" stay. */
static void add_column(Buffer *phrase, Bytes name) {
    Buffer words = {0};
    size_t digits;
    if (text_to_count(name, &digits))
        add(&words, "column ");
    for (size_t i = 0; i < name.size; i++) {
        char byte = name.data[i] == '_' ? ' ' : name.data[i];
        if (i > 1 && is_upper(byte) && is_lower(name.data[i - 1]) && is_letter(name.data[i - 2]))
            buffer_add_byte(&words, ' ');
        bool starts = words.size == 0 || words.data[words.size - 1] == ' ';
        if (starts && is_upper(byte) && i + 2 < name.size && is_lower(name.data[i + 1]) &&
            is_lower(name.data[i + 2]))
            byte = (char)tolower(byte);
        if (byte != ' ' || !starts)
            buffer_add_byte(&words, byte);
    }
    add_words(phrase, words.size ? text_trim(buffer_bytes(&words)) : name);
    phrase->failed |= words.failed;
    buffer_free(&words);
}

/* Takes "(kg)" or "[k$]" off the end of a name. A scale such as "(1-100)" is dropped. */
static Bytes take_unit(Bytes *name) {
    const char *open = memrchr(name->data, bytes_finish(*name, "]") ? '[' : '(', name->size);
    if (!open || open == name->data || !(bytes_finish(*name, ")") || bytes_finish(*name, "]")))
        return bytes_of("");
    Bytes unit = bytes_between(open + 1, bytes_end(*name) - 1);
    bool scale = unit.size > 0 && is_digit(unit.data[0]) && bytes_hold(unit, '-');
    if (!scale && unit.size > UNIT_BYTES)
        return bytes_of("");
    *name = text_trim(bytes_between(name->data, open));
    return scale ? bytes_of("") : unit;
}

static void add_bounds(Buffer *phrase, const Condition *condition, bool after_digit) {
    double low = condition->low, high = condition->high;
    /* "Over 5" would be wrong for many rows where 5 itself is common. */
    bool counts = condition->whole && fabs(isinf(low) ? high : low) < 1000;
    if (condition->least == condition->most) {
        add(phrase, after_digit ? " is " : " ");
        word_number(phrase, condition->least, 7);
    } else if (isinf(low)) {
        add(phrase, " under ");
        word_number(phrase, high, DIGITS);
    } else if (isinf(high)) {
        add(phrase, !counts ? " over " : after_digit ? " is " : " ");
        word_number(phrase, counts ? ceil(low) : low, DIGITS);
        add(phrase, counts ? "+" : "");
    } else {
        add(phrase, after_digit ? " from " : " ");
        word_number(phrase, counts ? ceil(low) : low, DIGITS);
        add(phrase, " to ");
        word_number(phrase, counts ? ceil(high) - 1 : high, DIGITS);
    }
}

static void word_interval(Buffer *phrase, Bytes name, const Condition *condition) {
    Bytes unit = take_unit(&name);
    add_column(phrase, name);
    add_bounds(phrase, condition, name.size > 0 && is_digit(bytes_end(name)[-1]));
    add(phrase, unit.size && !bytes_are(unit, "%") ? " " : "");
    add_words(phrase, unit);
}

static void word_period(Buffer *phrase, Bytes name, const Condition *condition) {
    add_column(phrase, name);
    add(phrase, isinf(condition->low) ? " before " : isinf(condition->high) ? " from " : " ");
    if (isfinite(condition->low))
        word_time(phrase, condition->low, ' ');
    if (isfinite(condition->low) && isfinite(condition->high))
        add(phrase, " to ");
    if (isfinite(condition->high))
        word_time(phrase, condition->high, ' ');
}

static Bytes last_word(Bytes text) {
    const char *space = memrchr(text.data, ' ', text.size);
    return space ? bytes_between(space + 1, bytes_end(text)) : text;
}

/* "No phone service" and "Basic plan" of the column "plan" need no column beside them. */
static bool speaks_for_itself(Bytes level, Bytes column) {
    Bytes noun = last_word(column), end = last_word(level);
    return (level.size > 3 && strncasecmp(level.data, "no ", 3) == 0) ||
           (end.size < level.size && end.size == noun.size &&
            strncasecmp(end.data, noun.data, end.size) == 0);
}

/* A word goes before its column, as an adjective does, and a code after it. */
static bool is_code(Bytes level) {
    size_t letters = 0;
    for (size_t i = 0; i < level.size; i++)
        letters += is_letter(level.data[i]) || (unsigned char)level.data[i] >= 0x80;
    return letters < 3;
}

static void add_levels(Buffer *phrase, Bytes level, Bytes other) {
    add_words(phrase, level);
    add(phrase, other.size ? " or " : "");
    add_words(phrase, other);
}

/* `other` is a second level, or empty. */
static void word_levels(Buffer *phrase, Bytes name, Bytes level, Bytes other) {
    Buffer words = {0};
    add_column(&words, name);
    Bytes column = buffer_bytes(&words);
    bool yes = text_among(level, "yes|true"), no = text_among(level, "no|false|none");
    if (!other.size && (yes || no)) {
        add(phrase, !no ? "" : bytes_start(column, "is ") ? "not " : "no ");
        bool verb = no && (bytes_start(column, "is ") || bytes_start(column, "has "));
        buffer_add(phrase, verb ? text_trim(bytes_after(column, 3)) : column);
    } else if (!other.size && speaks_for_itself(level, column)) {
        add_words(phrase, level);
    } else if (is_code(level) || yes || text_among(other, "yes|no|true|false")) {
        buffer_add(phrase, column);
        add(phrase, column.size && is_digit(bytes_end(column)[-1]) ? " is " : " ");
        add_levels(phrase, level, other);
    } else {
        add_levels(phrase, level, other);
        add(phrase, " ");
        buffer_add(phrase, column);
    }
    phrase->failed |= words.failed;
    buffer_free(&words);
}

/* A column of 0s and 1s that is named "city=Oslo". */
static void word_indicator(Buffer *phrase, Bytes name, const Condition *condition) {
    const char *mark = memchr(name.data, '=', name.size);
    add(phrase, condition->least == 0 ? "not " : "");
    word_levels(phrase, bytes_between(name.data, mark), bytes_between(mark + 1, bytes_end(name)),
                bytes_of(""));
}

void word_condition(Buffer *phrase, const Result *result, const Condition *condition) {
    Bytes name = text_list_bytes(&result->columns, condition->col);
    const Schema *schema = &result->schema;
    if (dataset_is_categorical(&result->values, condition->col)) {
        add(phrase, condition->share < PLAIN_SHARE ? "mostly " : "");
        word_levels(phrase, name, level_name(schema, condition->col, (size_t)condition->low),
                    condition->high == condition->low
                        ? bytes_of("")
                        : level_name(schema, condition->col, (size_t)condition->high));
    } else if (is_indicator(schema, condition->col) && bytes_hold(name, '=')) {
        word_indicator(phrase, name, condition);
    } else if (dataset_kind(&result->values, condition->col) == FEATURE_TIME) {
        word_period(phrase, name, condition);
    } else {
        word_interval(phrase, name, condition);
    }
}
