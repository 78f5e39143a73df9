#include "api/read/body.h"

#include <stdio.h>

#include "api/read/formats.h"
#include "api/read/json/outline.h"
#include "api/read/text/encoding.h"
#include "api/read/text/unicode.h"
#include "api/read/wrappers/gzip.h"
#include "api/read/wrappers/multipart.h"
#include "api/read/wrappers/zip.h"
#include "api/read/wrappers/zstd.h"

enum { MOST_PARAMETERS = 256, LONGEST_VALUE = 1 << 20 };

#define WHERE_TABLES_GO "A table goes in a form's `file`, or under \"data\" in JSON."

static bool is_text(Bytes text) {
    return utf8_valid_size(text) == text.size && !bytes_hold(text, '\0');
}

static bool add_parameter(Body *body, Bytes name, Bytes value, Error *error) {
    if (body->names.count == MOST_PARAMETERS)
        return FAIL(error, ERROR_PARAMETER, "invalid_parameter",
                    "There are more than %d parameters beside the data.", MOST_PARAMETERS);
    if (name.size + value.size > LONGEST_VALUE)
        return FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", excerpt(name).text,
                              "The parameter \"%s\" is longer than %d bytes. " WHERE_TABLES_GO,
                              excerpt(name).text, LONGEST_VALUE);
    if (!is_text(name) || !is_text(value))
        return FAIL_PARAMETER(
            error, ERROR_PARAMETER, "invalid_parameter", excerpt(name).text,
            "The parameter \"%s\" holds a zero byte, or is not UTF-8. " WHERE_TABLES_GO,
            excerpt(name).text);
    return text_list_add(&body->names, name, error) && text_list_add(&body->values, value, error);
}

/* Nothing points into the wrapper that came off before, so its memory goes. */
static void replace_data(Body *body, Buffer data) {
    buffer_free(&body->unpacked);
    body->unpacked = data;
    body->data = buffer_bytes(&data);
}

static bool unpack(Body *body, const Limits *limits, Task *task) {
    Bytes data = body->data;
    if (!is_gzip(data) && !is_zstd(data) && !(is_zip(data) && zip_contents(data) == ZIP_TABLE))
        return true;
    Buffer unpacked = {0};
    bool ok = is_gzip(data)   ? gzip_unpack(data, &unpacked, limits, task)
              : is_zstd(data) ? zstd_unpack(data, &unpacked, limits, task)
                              : zip_unpack_table(data, &unpacked, limits, task);
    replace_data(body, unpacked);
    return ok;
}

/* Empty if iconv does not know the name. */
typedef struct {
    char name[ENCODING_NAME_SIZE];
} Charset;

static Charset charset_named(Bytes name) {
    Charset charset = {0};
    iconv_t converter;
    Error unknown;
    if (name.size == 0 || name.size >= sizeof charset.name)
        return charset;
    memcpy(charset.name, name.data, name.size);
    if (!converter_open(&converter, "utf-8", charset.name, &unknown))
        return (Charset){0};
    iconv_close(converter);
    return charset;
}

/* Clients name these four out of habit, and detection reads them all. Another counts only for
 * bytes that do not show their own encoding. */
static bool needs_charset(Bytes text, const Charset *charset) {
    return *charset->name &&
           !text_among(bytes_of(charset->name), "utf-8|utf8|us-ascii|iso-8859-1") &&
           !encoding_evident(text) && utf8_valid_size(text) < text.size;
}

static bool add_field(Body *body, const FormPart *part, const Charset *charset, Error *error) {
    DecodedText text = {.utf8 = part->content};
    bool ok = (part->content.size > LONGEST_VALUE || !*charset->name || is_text(part->content) ||
               text_decode(&text, part->content, charset->name, &(Warnings){0}, error)) &&
              add_parameter(body, part->name, text.utf8, error);
    decoded_text_free(&text);
    return ok;
}

static bool names_charset(const FormPart *part) {
    return !part->is_file && text_among(part->name, "_charset_");
}

/* A browser fills the field `_charset_` with the encoding of the other fields (RFC 7578). */
static Charset form_charset(FormData form) {
    Error ignored;
    for (FormPart part; form_next(&form, &part, &ignored);)
        if (names_charset(&part))
            return charset_named(text_trim(part.content));
    return (Charset){0};
}

/* A browser sends its empty fields too, and they ask for nothing. `charset` becomes the data's. */
static bool read_form(Body *body, const char *content_type, Charset *charset, Error *error) {
    FormData form;
    if (!form_open(&form, body->data, content_type))
        return true;
    Charset usual = form_charset(form);
    body->data = bytes_of("");
    for (FormPart part; form_next(&form, &part, error);) {
        if (part.content.size == 0 || names_charset(&part))
            continue;
        Charset own = part.charset.size || part.is_file ? charset_named(part.charset) : usual;
        if (!part.is_file && !text_among(part.name, "file|data")) {
            if (!add_field(body, &part, &own, error))
                return false;
        } else if (body->data.size > 0) {
            return FAIL(error, ERROR_SYNTAX, "invalid_form",
                        "The form holds more than one file. Send one table, as `file`.");
        } else {
            body->data = part.content;
            *charset = own;
            snprintf(body->file_name, sizeof body->file_name, "%s", excerpt(part.file_name).text);
        }
    }
    return !form.failed;
}

/* As a parameter it is kept with the job, and yields to one that the user gave. */
static bool add_encoding(Body *body, const Charset *charset, Error *error) {
    for (size_t i = 0; i < body->names.count; i++)
        if (bytes_are(text_list_bytes(&body->names, i), "encoding"))
            return true;
    return !*charset->name || !may_be_text(body->data) || !needs_charset(body->data, charset) ||
           add_parameter(body, bytes_of("encoding"), bytes_of(charset->name), error);
}

static bool belongs_to_table(Bytes key, const Outline *outline) {
    return outline->data.at && (bytes_are(key, "index") || bytes_are(key, "schema") ||
                                (bytes_are(key, "columns") && outline_names_columns(outline)));
}

static bool read_members(Body *body, JsonScanner json, const Outline *outline) {
    Buffer name = {0}, value = {0};
    bool ok = true;
    for (JsonItems members = json_enter(&json); ok && json_next(&json, &members);) {
        Cell cell;
        bool null = json_peek(&json) == 'n';
        if (json.at == outline->data.at)
            json = outline->after_data;
        else if (json_value(&json, &cell) && !null && !belongs_to_table(members.key.raw, outline))
            ok = add_parameter(body, cell_text(members.key, &name), cell_text(cell, &value),
                               json.error);
    }
    ok = ok && buffer_check(&name, json.error) && buffer_check(&value, json.error);
    buffer_free(&name);
    buffer_free(&value);
    return ok;
}

/* The envelope stays around its table, so that lines in messages are the user's. Only a table that
 * comes as a string, such as CSV, is taken out. */
static bool read_envelope(Body *body, Bytes text, const Limits *limits, Error *error) {
    JsonScanner json = json_scanner(text, limits, error), ahead = json;
    Outline outline;
    if (json_peek(&ahead) != '{' || !looks_like_json(text))
        return true;
    if (!outline_read(&outline, &ahead))
        return false;
    bool wraps = outline_wraps_data(&outline);
    if (!wraps && !(outline.alone && outline.has_source))
        return true;
    if (!read_members(body, json, &outline))
        return false;
    if (wraps && *outline.data.at != '"')
        return true;
    Cell string;
    Buffer table = {0};
    if (wraps && json_scalar(&outline.data, &string))
        json_unescape(string.raw, &table);
    replace_data(body, table);
    return buffer_check(&table, error);
}

static bool may_be_object(Bytes data) {
    Bytes start = bytes_first(data, 1024);
    size_t at = 0;
    /* Byte-order marks and the zero bytes of UTF-16 come first. */
    while (at < start.size && (start.data[at] <= ' ' || (unsigned char)start.data[at] >= 0x80))
        at++;
    return at < start.size && start.data[at] == '{';
}

/* A fault in the encoding, or a guess at it, is reported when the table is read. Only then is
 * `encoding` known, so a guess may not refuse what cannot be an envelope. */
static bool open_envelope(Body *body, const Charset *charset, const Limits *limits, Error *error) {
    if (!may_be_object(body->data))
        return true;
    DecodedText text;
    Warnings unheard = {0};
    const char *encoding = needs_charset(body->data, charset) ? charset->name : NULL;
    bool skips = !text_decode(&text, body->data, encoding, &unheard, error) ||
                 (text.guessed && !bytes_find(text.utf8, "\"data\"") &&
                  !bytes_find(text.utf8, "\"source\""));
    bool ok = skips || read_envelope(body, text.utf8, limits, error);
    if (!ok)
        blame_encoding(&text, error);
    decoded_text_free(&text);
    return ok;
}

bool body_open(Body *body, Bytes bytes, const char *content_type, const Limits *limits,
               Task *task) {
    *body = (Body){.data = bytes.size ? bytes : bytes_of("")};
    Error *error = &task->error;
    Charset charset = charset_named(find_charset(bytes_of(content_type ? content_type : "")));
    bool ok = limit_bytes(limits, bytes.size, error) && unpack(body, limits, task) &&
              read_form(body, content_type, &charset, error) && unpack(body, limits, task) &&
              open_envelope(body, &charset, limits, error) && add_encoding(body, &charset, error);
    if (!ok)
        body_free(body);
    return ok;
}

void body_free(Body *body) {
    text_list_free(&body->names);
    text_list_free(&body->values);
    buffer_free(&body->unpacked);
    *body = (Body){0};
}
