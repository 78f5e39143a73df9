#include "api/read/options.h"

#include <jansson.h>

#include "api/read/text/encoding.h"
#include "api/read/text/number.h"
#include "api/read/text/unicode.h"

const char *option_given(const char *text) {
    return text && !text_among(bytes_of(text), "|auto") ? text : NULL;
}

static char named_character(const char *text) {
    static const struct {
        const char *names;
        char character;
    } NAMED[] = {
        {"comma", ','},
        {"semicolon", ';'},
        {"tab|\\t", '\t'},
        {"pipe|bar", '|'},
        {"space|spaces|whitespace", ' '},
        {"point|dot|period", '.'},
    };
    if (!option_given(text))
        return 0;
    for (size_t i = 0; i < sizeof NAMED / sizeof *NAMED; i++)
        if (text_among(bytes_of(text), NAMED[i].names))
            return NAMED[i].character;
    return text[1] ? 0 : text[0];
}

bool is_delimiter(char byte) {
    return (unsigned char)byte - 1U < 0x7F && !is_digit(byte) && !is_letter(byte) &&
           !strchr("\r\n\"\\.-+", byte);
}

char option_delimiter(const ReadOptions *options) {
    char character = named_character(options->delimiter);
    return is_delimiter(character) ? character : 0;
}

char option_decimal(const ReadOptions *options) {
    char character = named_character(options->decimal);
    return character == '.' || character == ',' ? character : 0;
}

static bool add_json_items(const json_t *array, const char *parameter, TextList *items,
                           Error *error) {
    for (size_t i = 0; i < json_array_size(array); i++) {
        const json_t *item = json_array_get(array, i);
        if (!json_is_string(item) && !json_is_number(item))
            return FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", parameter,
                                  "`%s` is a list of strings and numbers, and item %zu is neither.",
                                  parameter, i + 1);
        Spelling number = number_spell(json_number_value(item), false);
        const char *text = json_is_string(item) ? json_string_value(item) : number.text;
        if (!text_list_add(items, text_trim(bytes_of(text)), error))
            return false;
    }
    return true;
}

bool option_list(const char *text, const char *parameter, TextList *items, Error *error) {
    json_t *array = text && text[0] == '[' ? json_loads(text, 0, NULL) : NULL;
    if (array) {
        bool ok = add_json_items(array, parameter, items, error);
        json_decref(array);
        return ok;
    }
    for (const char *end; text && *text; text = *end ? end + 1 : end) {
        end = strchrnul(text, ',');
        Bytes item = text_trim(bytes_between(text, end));
        if (item.size && !text_list_add(items, item, error))
            return false;
    }
    return true;
}

bool read_options_check(const ReadOptions *options, Error *error) {
    if (option_given(options->delimiter) && !option_delimiter(options))
        return FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", "delimiter",
                              "`delimiter` is comma, semicolon, tab, pipe, space or one character "
                              "that is no part of a number or of quoting, not \"%s\".",
                              excerpt_of(options->delimiter).text);
    if (option_given(options->decimal) && !option_decimal(options))
        return FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", "decimal",
                              "`decimal` is point or comma, not \"%s\".",
                              excerpt_of(options->decimal).text);
    if (!option_given(options->encoding))
        return true;
    iconv_t converter;
    if (!converter_open(&converter, "utf-8", options->encoding, error))
        return false;
    iconv_close(converter);
    return true;
}
