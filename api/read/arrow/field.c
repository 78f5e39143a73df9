#include "api/read/arrow/field.h"

#include <stdlib.h>

/* A format is matched by its start. Any other has two buffers, and is not read. */
static const struct {
    const char *start;
    ArrowLayout layout;
    size_t buffer_count;
    ValueType type;
} FORMATS[] = {
    {"n", LAYOUT_NULL, 0, {0}},
    {"b", LAYOUT_BITS, 2, {0}},
    {"c", LAYOUT_FIXED, 2, {TYPE_SIGNED, 1, 0}},
    {"s", LAYOUT_FIXED, 2, {TYPE_SIGNED, 2, 0}},
    {"i", LAYOUT_FIXED, 2, {TYPE_SIGNED, 4, 0}},
    {"l", LAYOUT_FIXED, 2, {TYPE_SIGNED, 8, 0}},
    {"C", LAYOUT_FIXED, 2, {TYPE_UNSIGNED, 1, 0}},
    {"S", LAYOUT_FIXED, 2, {TYPE_UNSIGNED, 2, 0}},
    {"I", LAYOUT_FIXED, 2, {TYPE_UNSIGNED, 4, 0}},
    {"L", LAYOUT_FIXED, 2, {TYPE_UNSIGNED, 8, 0}},
    {"e", LAYOUT_FIXED, 2, {TYPE_FLOAT, 2, 0}},
    {"f", LAYOUT_FIXED, 2, {TYPE_FLOAT, 4, 0}},
    {"g", LAYOUT_FIXED, 2, {TYPE_FLOAT, 8, 0}},
    {"d:", LAYOUT_FIXED, 2, {TYPE_DECIMAL, 16, 0}},
    {"w:", LAYOUT_FIXED, 2, {TYPE_UUID, 16, 0}},
    {"tdD", LAYOUT_FIXED, 2, {TYPE_DAYS, 4, 0}},
    {"tdm", LAYOUT_FIXED, 2, {TYPE_TIMESTAMP, 8, 0}},
    {"ts", LAYOUT_FIXED, 2, {TYPE_TIMESTAMP, 8, 0}},
    {"tts", LAYOUT_FIXED, 2, {TYPE_CLOCK, 4, 0}},
    {"ttm", LAYOUT_FIXED, 2, {TYPE_CLOCK, 4, 0}},
    {"tt", LAYOUT_FIXED, 2, {TYPE_CLOCK, 8, 0}},
    {"tD", LAYOUT_FIXED, 2, {TYPE_DECIMAL, 8, 0}},
    {"u", LAYOUT_TEXT, 3, {TYPE_SIGNED, 4, 0}},
    {"z", LAYOUT_TEXT, 3, {TYPE_SIGNED, 4, 0}},
    {"U", LAYOUT_TEXT, 3, {TYPE_SIGNED, 8, 0}},
    {"Z", LAYOUT_TEXT, 3, {TYPE_SIGNED, 8, 0}},
    {"v", LAYOUT_VIEWS, 2, {TYPE_UNREAD, 16, 0}},
    {"+l", LAYOUT_LIST, 2, {TYPE_SIGNED, 4, 0}},
    {"+L", LAYOUT_LIST, 2, {TYPE_SIGNED, 8, 0}},
    {"+w:", LAYOUT_FIXED_LIST, 1, {0}},
    {"+s", LAYOUT_STRUCT, 1, {0}},
    {"+r", LAYOUT_UNREAD, 0, {0}},
    {"+us", LAYOUT_UNREAD, 1, {0}},
    {"+v", LAYOUT_UNREAD, 3, {0}},
};

/* The number at `index` among those after the colon, as in "d:19,10,256". */
static long parameter(const char *format, size_t index, long otherwise) {
    const char *at = strchr(format, ':');
    for (; at && index > 0; index--)
        at = strchr(at + 1, ',');
    return at ? strtol(at + 1, NULL, 10) : otherwise;
}

static int unit_scale(char unit) {
    return unit == 'm' ? 3 : unit == 'u' ? 6 : unit == 'n' ? 9 : 0;
}

/* False for parameters that are not read. */
static bool take_parameters(ArrowField *field, const char *format) {
    enum { MOST_DIGITS = 76 };
    if (format[0] == 't') {
        field->type.scale = unit_scale(format[2]);
    } else if (format[0] == 'd') {
        long scale = parameter(format, 1, 0), bits = parameter(format, 2, 128);
        field->type = (ValueType){TYPE_DECIMAL, (size_t)bits / 8, (int)scale};
        return scale >= -MOST_DIGITS && scale <= MOST_DIGITS &&
               (bits == 32 || bits == 64 || bits == 128 || bits == 256);
    } else if (field->layout == LAYOUT_FIXED_LIST) {
        field->list_length = (uint32_t)parameter(format, 0, 0);
    }
    return format[0] != 'w' || parameter(format, 0, 0) == 16;
}

void arrow_set_format(ArrowField *field, const char *format) {
    field->layout = LAYOUT_UNREAD;
    field->buffer_count = 2;
    for (size_t i = 0; i < sizeof FORMATS / sizeof *FORMATS; i++) {
        if (!bytes_start(bytes_of(format), FORMATS[i].start))
            continue;
        field->layout = FORMATS[i].layout;
        field->buffer_count = FORMATS[i].buffer_count;
        field->type = FORMATS[i].type;
        if (!take_parameters(field, format))
            field->layout = LAYOUT_UNREAD;
        return;
    }
}

ArrowField *arrow_new_fields(Frame *frame, size_t count, Error *error) {
    ArrowField *fields;
    return FRAME_NEW(fields, count, frame, error) ? memset(fields, 0, count * sizeof *fields)
                                                  : NULL;
}

bool refuse_arrow(Error *error, const char *fault) {
    return FAIL(error, ERROR_SYNTAX, "invalid_arrow",
                "The Arrow data is damaged: %s. Send it whole, with curl's --data-binary.", fault);
}

bool refuse_arrow_depth(Error *error) {
    return FAIL(error, ERROR_UNSUPPORTED, "unsupported_format",
                "The Arrow data is nested more than %d levels deep. Flatten its columns.",
                ARROW_DEPTH_MAX);
}
