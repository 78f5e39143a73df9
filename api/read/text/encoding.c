#include "api/read/text/encoding.h"

#include <errno.h>
#include <stdio.h>

#include "api/read/text/unicode.h"

static const char UTF8[] = "utf-8", WESTERN[] = "windows-1252", LATIN1[] = "iso-8859-1";

static const char *marked_encoding(Bytes bytes) {
    static const struct {
        Bytes mark;
        const char *encoding;
    } MARKS[] = {
        {{UTF8_MARK, 3}, UTF8},
        {{"\xFF\xFE\0\0", 4}, "utf-32le"},
        {{"\0\0\xFE\xFF", 4}, "utf-32be"},
        {{"\xFF\xFE", 2}, "utf-16le"},
        {{"\xFE\xFF", 2}, "utf-16be"},
    };
    for (size_t i = 0; i < sizeof MARKS / sizeof *MARKS; i++)
        if (bytes_equal(bytes_first(bytes, MARKS[i].mark.size), MARKS[i].mark))
            return MARKS[i].encoding;
    return NULL;
}

/* A table is mostly ASCII, which in UTF-16 leaves every other byte zero. */
static const char *unmarked_utf16(Bytes bytes) {
    Bytes start = bytes_first(bytes, 1024);
    size_t zeros[2] = {0}, pairs = start.size / 2;
    for (size_t i = 0; i < start.size; i++)
        zeros[i % 2] += start.data[i] == 0;
    if (2 * zeros[1] > pairs && 8 * zeros[0] < pairs)
        return "utf-16le";
    return 2 * zeros[0] > pairs && 8 * zeros[1] < pairs ? "utf-16be" : NULL;
}

const char *encoding_evident(Bytes bytes) {
    const char *marked = marked_encoding(bytes);
    return marked ? marked : unmarked_utf16(bytes);
}

/* The name goes into headers, and iconv would take what follows a slash as options. */
static bool is_plain_name(const char *name) {
    size_t size = 0;
    while (is_letter(name[size]) || is_digit(name[size]) || name[size] == '-' || name[size] == '_')
        size++;
    return !name[size] && is_letter(name[0]) && size < ENCODING_NAME_SIZE;
}

/* Python's names for encodings that iconv knows by others. */
static const char *iconv_name(const char *name) {
    if (text_among(bytes_of(name), "utf8|utf-8|utf_8|utf-8-sig"))
        return UTF8;
    if (text_among(bytes_of(name), "utf-16-le|utf-16-be"))
        return text_among(bytes_of(name), "utf-16-le") ? "utf-16le" : "utf-16be";
    return text_among(bytes_of(name), "latin-1|latin_1") ? LATIN1 : name;
}

bool converter_open(iconv_t *converter, const char *to, const char *from, Error *error) {
    if (is_plain_name(from)) {
        *converter = iconv_open(iconv_name(to), iconv_name(from));
        if ((intptr_t)*converter != -1)
            return true;
    }
    return FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", "encoding",
                          "The encoding \"%s\" is not known. Try utf-8, utf-16 or windows-1252.",
                          excerpt_of(from).text);
}

size_t converter_run(iconv_t converter, Bytes bytes, Buffer *out) {
    enum { SPARE = 64 };
    char *in = (char *)bytes.data;
    size_t left = bytes.size;
    while (left > 0) {
        size_t room = left + SPARE;
        char *to = buffer_reserve(out, room);
        if (!to)
            break;
        bool stuck = iconv(converter, &in, &left, &to, &room) == (size_t)-1 && errno != E2BIG;
        out->size = (size_t)(to - out->data);
        if (stuck)
            break;
    }
    return bytes.size - left;
}

static bool refuse(Bytes before, const char *encoding, Error *error) {
    size_t line = text_line_at(before, bytes_end(before));
    error_set(error, ERROR_SYNTAX, "invalid_encoding",
              "Line %zu is not valid %s. Name the file's encoding with the `encoding` parameter.",
              line, encoding);
    error_locate(error, line, NULL, "encoding");
    return false;
}

static bool convert(DecodedText *text, Bytes bytes, const char *encoding, Error *error) {
    iconv_t converter;
    if (!converter_open(&converter, UTF8, encoding, error))
        return false;
    snprintf(text->encoding, sizeof text->encoding, "%s", encoding);
    text->converted.size = 0;
    size_t used = converter_run(converter, bytes, &text->converted);
    iconv_close(converter);
    text->utf8 = buffer_bytes(&text->converted);
    /* iconv lets some code points through that UTF-8 forbids. */
    bool whole = used == bytes.size && utf8_valid_size(text->utf8) == text->utf8.size;
    return buffer_check(&text->converted, error) && (whole || refuse(text->utf8, encoding, error));
}

/* Text in a code page hardly ever holds a valid UTF-8 sequence by chance. */
static bool is_mostly_utf8(Bytes bytes) {
    size_t valid = 0, invalid = 0;
    while (bytes.size) {
        uint32_t point;
        size_t size = utf8_read(bytes, &point);
        valid += size > 1;
        invalid += size == 0;
        bytes = bytes_after(bytes, size ? size : 1);
    }
    return valid >= invalid;
}

/* Keeps what is UTF-8, and reads each other byte as Windows-1252. */
static bool repair(DecodedText *text, Bytes bytes, Error *error) {
    iconv_t converter;
    if (!converter_open(&converter, UTF8, WESTERN, error))
        return false;
    for (;;) {
        size_t valid = utf8_valid_size(bytes);
        buffer_add(&text->converted, bytes_first(bytes, valid));
        if (valid == bytes.size)
            break;
        if (!converter_run(converter, (Bytes){bytes.data + valid, 1}, &text->converted))
            utf8_add(&text->converted, (unsigned char)bytes.data[valid]);
        bytes = bytes_after(bytes, valid + 1);
    }
    iconv_close(converter);
    text->utf8 = buffer_bytes(&text->converted);
    return buffer_check(&text->converted, error);
}

static bool decode_bytewise(DecodedText *text, Bytes bytes, bool said_to_be_utf8,
                            Warnings *warnings, Error *error) {
    Bytes valid = bytes_first(bytes, utf8_valid_size(bytes));
    text->utf8 = bytes;
    snprintf(text->encoding, sizeof text->encoding, "%s", UTF8);
    if (valid.size == bytes.size)
        return true;
    bool mixed = is_mostly_utf8(bytes);
    if (said_to_be_utf8 && !mixed)
        return refuse(valid, UTF8, error);
    text->guessed = true;
    warnings_add(warnings, "encoding_guessed",
                 "Line %zu is not UTF-8, so %s read as Windows-1252. If names look wrong, set "
                 "`encoding`.",
                 text_line_at(bytes, bytes_end(valid)), mixed ? "such bytes were" : "the file was");
    if (mixed)
        return repair(text, bytes, error);
    /* Five bytes have no meaning in Windows-1252, and every byte has one in Latin-1. */
    Error ignored;
    return convert(text, bytes, WESTERN, &ignored) || convert(text, bytes, LATIN1, error);
}

bool text_decode(DecodedText *text, Bytes bytes, const char *encoding, Warnings *warnings,
                 Error *error) {
    *text = (DecodedText){.marked = marked_encoding(bytes) != NULL};
    const char *evident = encoding_evident(bytes);
    if (text->marked || !encoding || (evident && text_among(bytes_of(encoding), "utf-16|utf16")))
        encoding = evident;
    encoding = encoding ? iconv_name(encoding) : NULL;
    bool ok = encoding && encoding != UTF8
                  ? convert(text, bytes, encoding, error)
                  : decode_bytewise(text, bytes, encoding != NULL, warnings, error);
    while (ok && bytes_start(text->utf8, UTF8_MARK))
        text->utf8 = bytes_after(text->utf8, strlen(UTF8_MARK));
    return ok;
}

void blame_encoding(const DecodedText *text, Error *error) {
    static const char HINT[] =
        " (The text is not UTF-8, which may be the cause. Save it as UTF-8, or set `encoding`.)";
    size_t used = strlen(error->detail);
    if (text->guessed && error->kind == ERROR_SYNTAX && used + sizeof HINT <= sizeof error->detail)
        memcpy(error->detail + used, HINT, sizeof HINT);
}

void decoded_text_free(DecodedText *text) {
    buffer_free(&text->converted);
}
