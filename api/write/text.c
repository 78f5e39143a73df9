#include "api/write/text.h"

#include <math.h>
#include <time.h>

#include "api/read/text/number.h"
#include "api/read/text/unicode.h"

#define REPLACEMENT "\xEF\xBF\xBD"
#define ELLIPSIS "\xE2\x80\xA6"

enum { NOT_A_CHARACTER = 0x110000 };

/* Takes the first character off a text that is not empty. A byte that starts none is taken alone,
 * and is NOT_A_CHARACTER. */
static uint32_t take_character(Bytes *text) {
    uint32_t code = 0;
    size_t size = utf8_read(*text, &code);
    *text = bytes_after(*text, size ? size : 1);
    return size ? code : NOT_A_CHARACTER;
}

static bool is_control(uint32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0);
}

/* Writes and takes off the start of a text, as far as it is ASCII that JSON leaves alone. */
static void take_plain(Sink *sink, Bytes *text) {
    size_t size = 0;
    while (size < text->size && text->data[size] >= ' ' && text->data[size] <= '~' &&
           text->data[size] != '"' && text->data[size] != '\\')
        size++;
    sink_bytes(sink, text->data, size);
    *text = bytes_after(*text, size);
}

void sink_json_bytes(Sink *sink, Bytes text) {
    sink_char(sink, '"');
    for (take_plain(sink, &text); text.size > 0; take_plain(sink, &text)) {
        const char *start = text.data;
        uint32_t code = take_character(&text);
        if (code == '"' || code == '\\')
            sink_char(sink, '\\');
        if (code == NOT_A_CHARACTER)
            sink_text(sink, REPLACEMENT);
        else if (is_control(code))
            sink_format(sink, "\\u%04x", code);
        else
            sink_bytes(sink, start, (size_t)(text.data - start));
    }
    sink_char(sink, '"');
}

void sink_json_text(Sink *sink, const char *text) {
    if (text)
        sink_json_bytes(sink, bytes_of(text));
    else
        sink_text(sink, "null");
}

void sink_json_texts(Sink *sink, const TextList *list) {
    sink_char(sink, '[');
    for (size_t i = 0; i < list->count && !sink->failed; i++) {
        sink_comma(sink, i);
        sink_json_bytes(sink, text_list_bytes(list, i));
    }
    sink_char(sink, ']');
}

void sink_json_real(Sink *sink, double number, int digits) {
    if (isfinite(number))
        sink_real(sink, number, digits);
    else
        sink_text(sink, "null");
}

void sink_json_reals(Sink *sink, const double *numbers, size_t count, int digits) {
    sink_char(sink, '[');
    for (size_t i = 0; i < count; i++) {
        sink_comma(sink, i);
        sink_json_real(sink, numbers[i], digits);
    }
    sink_char(sink, ']');
}

void sink_json_time(Sink *sink, int64_t ms) {
    time_t seconds = ms / 1000;
    struct tm parts;
    char text[32];
    if (ms > 0 && gmtime_r(&seconds, &parts) && strftime(text, sizeof text, "%FT%T", &parts))
        sink_format(sink, "\"%s.%03dZ\"", text, (int)(ms % 1000));
    else
        sink_text(sink, "null");
}

void sink_json_key(Sink *sink, const char *name) {
    sink_text(sink, ",\"");
    sink_text(sink, name);
    sink_text(sink, "\":");
}

void sink_json_count(Sink *sink, const char *name, size_t count) {
    sink_json_key(sink, name);
    sink_integer(sink, (int64_t)count);
}

void sink_json_member(Sink *sink, const char *name, double number, int digits) {
    sink_json_key(sink, name);
    sink_json_real(sink, number, digits);
}

void sink_xml_text(Sink *sink, const char *text, size_t limit) {
    Bytes rest = bytes_of(text);
    for (size_t count = 1; rest.size > 0; count++) {
        const char *start = rest.data;
        uint32_t code = take_character(&rest);
        if (count == limit && rest.size > 0) {
            sink_text(sink, ELLIPSIS);
            return;
        }
        if (code == NOT_A_CHARACTER || code == 0xFFFE || code == 0xFFFF)
            sink_text(sink, REPLACEMENT);
        else if (is_control(code))
            sink_char(sink, ' ');
        else if (code == '<' || code == '>' || code == '&' || code == '"')
            sink_format(sink, "&#%u;", code);
        else
            sink_bytes(sink, start, (size_t)(rest.data - start));
    }
}

/* A spreadsheet runs a cell that starts with one of these, even after spaces or inside quotes. */
bool csv_is_formula(Bytes text, char decimal) {
    Bytes trimmed = text_trim(text);
    double value;
    if (bytes_start(text, "\t") || bytes_start(text, "\r"))
        return true;
    return trimmed.size > 1 && bytes_hold(bytes_of("=+-@"), trimmed.data[0]) &&
           !number_read(trimmed, '.', &value) && !number_read_formatted(trimmed, decimal, &value);
}

void sink_csv_text(Sink *sink, Bytes text, bool escape) {
    bool quoted = bytes_start(text, "#");
    for (size_t i = 0; i < text.size; i++)
        quoted |= bytes_hold(bytes_of(",;\t\r\n\""), text.data[i]);
    sink_text(sink, quoted ? "\"" : "");
    sink_text(sink, escape && csv_is_formula(text, '.') ? "'" : "");
    for (size_t i = 0; i < text.size; i++) {
        if (text.data[i] == '"')
            sink_char(sink, '"');
        sink_char(sink, text.data[i]);
    }
    sink_text(sink, quoted ? "\"" : "");
}
