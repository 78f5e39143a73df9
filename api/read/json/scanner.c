#include "api/read/json/scanner.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

#include "api/read/text/unicode.h"
#include "core/base/memory.h"

/* Readers recurse, so no setting may allow more than a thread's stack holds. */
enum { DEEPEST = 500 };

static const char ESCAPES[] = "\"\\/bfnrt", ESCAPED[] = "\"\\/\b\f\n\r\t";
static const char *const WORDS[] = {"null", "true", "false", "NaN", "Infinity", "-Infinity"};

static Bytes rest_of(const JsonScanner *json) {
    return bytes_between(json->at, bytes_end(json->text));
}

static Bytes word_at(Bytes text) {
    for (size_t i = 0; i < sizeof WORDS / sizeof *WORDS; i++)
        if (bytes_start(text, WORDS[i]))
            return bytes_first(text, strlen(WORDS[i]));
    return bytes_of("");
}

/* JSON below a comment or a code fence is refused as JSON rather than misread as CSV. A CSV may
 * start with a unit such as [mm], or with a {GUID}. */
bool looks_like_json(Bytes text) {
    enum { GUID_DASH = 9 };
    text = text_trim(text);
    for (const char *end;
         (bytes_start(text, "//") || bytes_start(text, "```")) && (end = bytes_find(text, "\n"));)
        text = text_trim(bytes_between(end, bytes_end(text)));
    if (bytes_start(text, "{"))
        return text.size <= GUID_DASH || text.data[GUID_DASH] != '-' ||
               !isxdigit((unsigned char)text.data[1]);
    if (!bytes_start(text, "["))
        return false;
    text = text_trim(bytes_after(text, 1));
    return text.size == 0 || bytes_hold(bytes_of("[]{\"'-0123456789"), text.data[0]) ||
           word_at(text).size > 0;
}

bool json_refuse(JsonScanner *json, const char *code, const char *format, ...) {
    if (json->failed)
        return false;
    char detail[ERROR_DETAIL_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    error_set(json->error, ERROR_SYNTAX, code, "%s", detail);
    error_locate(json->error, json->line, NULL, NULL);
    json->failed = true;
    return false;
}

bool json_expected(JsonScanner *json, const char *what) {
    if (rest_of(json).size == 0)
        return json_refuse(json, "invalid_json",
                           "The JSON ends too early, on line %zu, where %s should follow.",
                           json->line, what);
    return json_refuse(json, "invalid_json",
                       "The JSON is not valid on line %zu, at byte %zu: %s should stand where it "
                       "says: %s",
                       json->line, (size_t)(json->at - json->text.data) + 1, what,
                       excerpt(bytes_first(rest_of(json), 24)).text);
}

JsonItems json_enter(JsonScanner *json) {
    JsonItems items = {.close = json_peek(json) == '[' ? ']' : '}'};
    size_t deepest = size_min(json->limits->json_depth, DEEPEST);
    json->at++;
    if (++json->depth > deepest)
        json_refuse(json, "json_too_deep",
                    "The JSON is nested deeper than the limit of %zu. Flatten it, or raise "
                    "--max-json-depth.",
                    deepest);
    return items;
}

/* The code unit of a \u escape at the start of the text, or -1. */
static int32_t read_unit(Bytes text) {
    int32_t unit = 0;
    if (text.size < strlen("\\u0000") || !bytes_start(text, "\\u"))
        return -1;
    for (size_t i = strlen("\\u"); i < strlen("\\u0000"); i++) {
        char digit = text.data[i];
        if (!isxdigit((unsigned char)digit))
            return -1;
        unit = unit * 16 + (is_digit(digit) ? digit - '0' : (digit | 0x20) - 'a' + 10);
    }
    return unit;
}

static bool read_string(JsonScanner *json, Cell *cell) {
    const char *inside = json->at + 1, *end = bytes_end(json->text), *at = inside;
    for (; at < end && *at != '"' && !is_line_end(*at); at++) {
        if (*at != '\\')
            continue;
        if (at + 1 == end ||
            (!bytes_hold(bytes_of(ESCAPES), at[1]) && read_unit(bytes_between(at, end)) < 0)) {
            json->at = at;
            return json_expected(json, "an escape such as \\\\ or \\u00e9");
        }
        at++;
    }
    json->at = at;
    if (at == end || *at != '"')
        return json_expected(json, "a closing quote");
    *cell = (Cell){bytes_between(inside, at), CELL_STRING};
    json->at++;
    return true;
}

static bool read_key(JsonScanner *json, Cell *key) {
    if (json_peek(json) != '"')
        return json_expected(json, "a key in double quotes");
    if (!read_string(json, key))
        return false;
    if (json_peek(json) != ':')
        return json_expected(json, "a colon");
    json->at++;
    return true;
}

bool json_next(JsonScanner *json, JsonItems *items) {
    if (json->failed || (!items->close && json_at_end(json)))
        return false;
    if (items->close && json_peek(json) == items->close) {
        json->at++;
        json->depth--;
        return false;
    }
    if (items->close && items->count > 0) {
        if (json_peek(json) != ',')
            return json_expected(json, items->close == ']' ? "a comma or ]" : "a comma or }");
        json->at++;
        if (json_peek(json) == items->close)
            return json_refuse(
                json, "invalid_json",
                "The JSON is not valid on line %zu: a comma stands before %c. Remove it.",
                json->line, items->close);
    }
    if (items->close == '}' && !read_key(json, &items->key))
        return false;
    json_peek(json);
    items->count++;
    return true;
}

/* Past one digit or more, or NULL. */
static inline const char *after_digits(const char *from, const char *end) {
    const char *at = from;
    while (at < end && is_digit(*at))
        at++;
    return at > from ? at : NULL;
}

static inline const char *after_number(const char *at, const char *end) {
    at = after_digits(at + (*at == '-'), end);
    if (at && at < end && *at == '.')
        at = after_digits(at + 1, end);
    if (at && at < end && (*at | 0x20) == 'e')
        at = after_digits(at + 1 + (at + 1 < end && (at[1] == '-' || at[1] == '+')), end);
    return at;
}

bool json_scalar(JsonScanner *json, Cell *cell) {
    *cell = EMPTY_CELL;
    char first = json_peek(json);
    if (first == '"')
        return read_string(json, cell);
    const char *end = first ? after_number(json->at, bytes_end(json->text)) : NULL;
    Bytes text = end ? bytes_between(json->at, end) : word_at(rest_of(json));
    if (text.size == 0)
        return json_expected(json, "a value");
    if (first != 'n')
        *cell = (Cell){text, end ? CELL_NUMBER : CELL_PLAIN};
    json->at += text.size;
    return true;
}

bool json_value(JsonScanner *json, Cell *cell) {
    if (!json_at_container(json))
        return json_scalar(json, cell);
    const char *start = json->at;
    for (JsonItems items = json_enter(json); json_next(json, &items);)
        json_value(json, cell);
    *cell = (Cell){bytes_between(start, json->at), CELL_PLAIN};
    return !json->failed;
}

bool json_skip(JsonScanner *json) {
    Cell ignored;
    return json_value(json, &ignored);
}

/* Reads one \u escape or a pair of them. Half a pair becomes the replacement character. */
static uint32_t read_point(Bytes *raw) {
    enum { UNIT_SIZE = 6, HIGH = 0xD800, LOW = 0xDC00, PAST = 0xE000, REPLACEMENT = 0xFFFD };
    int32_t unit = read_unit(*raw);
    *raw = bytes_after(*raw, UNIT_SIZE);
    if (unit < HIGH || unit >= PAST)
        return (uint32_t)unit;
    int32_t low = read_unit(*raw);
    if (unit >= LOW || low < LOW || low >= PAST)
        return REPLACEMENT;
    *raw = bytes_after(*raw, UNIT_SIZE);
    return 0x10000 + ((uint32_t)(unit - HIGH) << 10) + (uint32_t)(low - LOW);
}

void json_unescape(Bytes raw, Buffer *out) {
    for (const char *slash; raw.size && (slash = memchr(raw.data, '\\', raw.size));) {
        buffer_add(out, bytes_between(raw.data, slash));
        raw = bytes_between(slash, bytes_end(raw));
        if (slash[1] == 'u') {
            utf8_add(out, read_point(&raw));
        } else {
            buffer_add_byte(out, ESCAPED[strchrnul(ESCAPES, slash[1]) - ESCAPES]);
            raw = bytes_after(raw, 2);
        }
    }
    buffer_add(out, raw);
}
