#include "api/read/wrappers/multipart.h"

#include <stdio.h>

#include "api/read/text/unicode.h"

static const char DISPOSITION[] = "content-disposition:";

/* Takes the first line off the text, without its line end. */
static Bytes take_line(Bytes *text) {
    const char *feed = bytes_find(*text, "\n");
    Bytes line = feed ? bytes_between(text->data, feed) : *text;
    *text = bytes_after(*text, line.size + (feed != NULL));
    line.size -= bytes_finish(line, "\r");
    return line;
}

static bool starts_like(Bytes text, const char *prefix) {
    return text_among(bytes_first(text, strlen(prefix)), prefix);
}

/* The value of `; name=value` or `; name="value"` in a header. `data` is NULL if it is absent. */
static Bytes find_attribute(Bytes header, const char *name) {
    for (const char *at; (at = bytes_find(header, ";"));) {
        header = bytes_between(at + 1, bytes_end(header));
        const char *equals = bytes_find(header, "=");
        if (!equals)
            break;
        bool wanted = text_among(text_trim(bytes_between(header.data, equals)), name);
        header = text_trim(bytes_between(equals + 1, bytes_end(header)));
        bool quoted = bytes_start(header, "\"");
        header = bytes_after(header, quoted);
        const char *end = bytes_find(header, quoted ? "\"" : ";");
        Bytes value = end ? bytes_between(header.data, end) : header;
        if (wanted)
            return text_trim(value);
        header = bytes_after(header, value.size);
    }
    return (Bytes){0};
}

Bytes find_charset(Bytes content_type) {
    return find_attribute(content_type, "charset");
}

static Bytes find_boundary(Bytes body, const char *content_type) {
    if (content_type && starts_like(bytes_of(content_type), "multipart/")) {
        Bytes boundary = find_attribute(bytes_of(content_type), "boundary");
        if (boundary.size)
            return boundary;
    }
    if (!bytes_start(body, "--"))
        return (Bytes){0};
    Bytes first = take_line(&body);
    return starts_like(body, "content-") ? text_trim(bytes_after(first, 2)) : (Bytes){0};
}

/* The separator, where it ends its line or the form. Data may hold it as the start of a word. */
static const char *find_separator(Bytes text, const char *separator) {
    for (const char *at; (at = bytes_find(text, separator));) {
        text = bytes_between(at + strlen(separator), bytes_end(text));
        if (text.size == 0 || bytes_start(text, "--") || is_padding((unsigned char)text.data[0]))
            return at;
    }
    return NULL;
}

bool form_open(FormData *form, Bytes body, const char *content_type) {
    Bytes boundary = find_boundary(body, content_type);
    if (boundary.size == 0 || boundary.size > LONGEST_BOUNDARY)
        return false;
    *form = (FormData){0};
    snprintf(form->separator, sizeof form->separator, "\n--%.*s", (int)boundary.size,
             boundary.data);
    const char *first = find_separator(body, form->separator + 1);
    if (first)
        form->rest = bytes_between(first + strlen(form->separator + 1), bytes_end(body));
    return first != NULL;
}

bool form_next(FormData *form, FormPart *part, Error *error) {
    if (bytes_start(form->rest, "--"))
        return false;
    *part = (FormPart){0};
    take_line(&form->rest);
    for (Bytes header; (header = take_line(&form->rest)).size > 0;) {
        if (starts_like(header, DISPOSITION)) {
            part->name = find_attribute(header, "name");
            part->file_name = find_attribute(header, "filename");
            part->is_file = part->file_name.data != NULL;
        } else if (starts_like(header, "content-type:")) {
            part->charset = find_charset(header);
        }
    }
    /* The line feed after the headers also starts the separator of a part with no content. */
    const char *content = form->rest.data;
    const char *end =
        form->rest.size
            ? find_separator(bytes_between(content - 1, bytes_end(form->rest)), form->separator)
            : NULL;
    form->failed = !end || !part->name.data;
    if (form->failed)
        return FAIL(error, ERROR_SYNTAX, "invalid_form", "The multipart form %s.",
                    end ? "has a part without a name" : "ends before its closing boundary");
    part->content = bytes_between(content, end < content ? content : end);
    /* A form whose lines end in a feed alone leaves a last return to the content. */
    part->content.size -= content[-2] == '\r' && bytes_finish(part->content, "\r");
    form->rest = bytes_between(end + strlen(form->separator), bytes_end(form->rest));
    return true;
}
