#include "server/http/exchange.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <strings.h>

enum { WAIT_SECONDS_MAX = 24 * 60 * 60, LIST_HEADER_SIZE = 1024 };

static const struct {
    const char *name, *media_type;
} FORMATS[] = {
    [FORMAT_JSON] = {"json", JSON_MEDIA_TYPE},
    [FORMAT_CSV] = {"csv", "text/csv; charset=utf-8"},
    [FORMAT_MATRIX_MARKET] = {"mtx", "text/plain; charset=utf-8"},
    [FORMAT_BINARY] = {"binary", "application/octet-stream"},
};

static const char *look_up(const Exchange *exchange, enum MHD_ValueKind kind, const char *name) {
    const char *value = MHD_lookup_connection_value(exchange->connection, kind, name);
    return value && *value ? value : NULL;
}

const char *request_header(const Exchange *exchange, const char *name) {
    return look_up(exchange, MHD_HEADER_KIND, name);
}

const char *request_query(const Exchange *exchange, const char *name) {
    return look_up(exchange, MHD_GET_ARGUMENT_KIND, name);
}

typedef struct {
    QueryVisitor *visit;
    void *context;
    Error *error;
    bool ok;
} QueryWalk;

static enum MHD_Result visit_parameter(void *context, enum MHD_ValueKind kind, const char *name,
                                       size_t name_size, const char *value, size_t value_size) {
    (void)kind;
    QueryWalk *walk = context;
    value = value ? value : "";
    if (strlen(name) != name_size || strlen(value) != value_size)
        walk->ok = FAIL_PARAMETER(walk->error, ERROR_PARAMETER, "invalid_parameter", name,
                                  "A parameter holds a zero byte (%%00). Remove it.");
    else if (*name || *value)
        walk->ok = walk->visit(walk->context, name, value, walk->error);
    return walk->ok ? MHD_YES : MHD_NO;
}

bool request_each_query(Exchange *exchange, QueryVisitor *visit, void *context) {
    QueryWalk walk = {visit, context, &exchange->task.error, true};
    MHD_get_connection_values_n(exchange->connection, MHD_GET_ARGUMENT_KIND, visit_parameter,
                                &walk);
    return walk.ok;
}

bool request_count(Exchange *exchange, const char *name, size_t most, size_t *value) {
    const char *text = request_query(exchange, name);
    if (!text)
        return true;
    *value = text[strspn(text, "0123456789")] ? 0 : strtoull(text, NULL, 10);
    return (*value >= 1 && *value <= most) ||
           FAIL_PARAMETER(&exchange->task.error, ERROR_PARAMETER, "invalid_parameter", name,
                          "%s must be a whole number from 1 to %zu, not \"%.40s\".", name, most,
                          text);
}

bool request_choice(Exchange *exchange, const char *name, const char *const *choices, size_t count,
                    size_t *value) {
    const char *text = request_query(exchange, name);
    if (!text)
        return true;
    char list[ERROR_NAME_SIZE] = "";
    for (size_t i = 0; i < count; i++) {
        if (strcmp(text, choices[i]) == 0) {
            *value = i;
            return true;
        }
        size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%s", i ? ", " : "", choices[i]);
    }
    return FAIL_PARAMETER(&exchange->task.error, ERROR_PARAMETER, "invalid_parameter", name,
                          "%s must be one of %s, not \"%.40s\".", name, list, text);
}

typedef struct {
    const char *name;
    char text[LIST_HEADER_SIZE];
} ListHeader;

static enum MHD_Result join_line(void *context, enum MHD_ValueKind kind, const char *name,
                                 const char *value) {
    (void)kind;
    ListHeader *header = context;
    size_t used = strlen(header->text);
    if (value && strcasecmp(name, header->name) == 0)
        snprintf(header->text + used, sizeof header->text - used, ",%s", value);
    return MHD_YES;
}

/* A header that is a list may come in several lines, which mean the same as one with commas. */
static ListHeader list_header(const Exchange *exchange, const char *name) {
    ListHeader header = {.name = name};
    MHD_get_connection_values(exchange->connection, MHD_HEADER_KIND, join_line, &header);
    return header;
}

/* How closely a range of Accept names a media type: 3 in full, 2 by its first half, 1 as any type
 * at all, and 0 not. */
static int closeness(const char *range, const char *media_type) {
    size_t size = strcspn(range, ",; \t"), half = strcspn(media_type, "/") + 1;
    if (size == strcspn(media_type, ";") && strncasecmp(range, media_type, size) == 0)
        return 3;
    if (size == half + 1 && range[half] == '*' && strncasecmp(range, media_type, half) == 0)
        return 2;
    return bytes_are((Bytes){range, size}, "*/*");
}

static double weight_of(const char *range) {
    for (const char *next = range; *(next += strcspn(next, ",;")) == ';';) {
        next += 1 + strspn(next + 1, " \t");
        if (strncasecmp(next, "q=", 2) == 0)
            return strtod(next + 2, NULL);
    }
    return 1;
}

/* The weight of the range that names a media type most closely (RFC 9110). Weights have three
 * decimals, and beyond those the closer name wins. */
static double acceptance(const char *accept, const char *media_type) {
    double weight = 0;
    int closest = 0;
    for (const char *range = accept; *(range += strspn(range, ", \t"));
         range += strcspn(range, ","))
        if (closeness(range, media_type) > closest) {
            closest = closeness(range, media_type);
            weight = weight_of(range);
        }
    return weight > 0 ? weight + closest * 1e-4 : 0;
}

bool request_format(Exchange *exchange, const Format *offered, size_t count, Format *format) {
    ListHeader accept = list_header(exchange, MHD_HTTP_HEADER_ACCEPT);
    const char *names[sizeof FORMATS / sizeof *FORMATS];
    size_t chosen = 0;
    for (size_t i = 0; i < count; i++) {
        names[i] = FORMATS[offered[i]].name;
        /* Clients list text/plain as a matter of course, without meaning Matrix Market. */
        if (offered[i] != FORMAT_MATRIX_MARKET &&
            acceptance(accept.text, format_media_type(offered[i])) >
                acceptance(accept.text, format_media_type(offered[chosen])))
            chosen = i;
    }
    bool ok = request_choice(exchange, "format", names, count, &chosen);
    *format = offered[chosen];
    return ok;
}

const char *format_media_type(Format format) {
    return FORMATS[format].media_type;
}

/* RFC 7240: a preference that is not understood is ignored. */
double request_wait_seconds(const Exchange *exchange, double otherwise) {
    ListHeader prefer = list_header(exchange, "Prefer");
    for (const char *item = prefer.text; *item; item += strcspn(item, ",;")) {
        item += strspn(item, ",; ");
        if (strncasecmp(item, "wait", 4) == 0 && item[4 + strspn(item + 4, " ")] == '=') {
            const char *number = item + 4 + strspn(item + 4, " =\"");
            if (*number >= '0' && *number <= '9')
                return fmin(strtod(number, NULL), WAIT_SECONDS_MAX);
        }
    }
    return strcasestr(prefer.text, "respond-async") ? 0 : otherwise;
}

void reply_header(Exchange *exchange, const char *name, const char *format, ...) {
    size_t place = 0;
    while (place < exchange->header_count && strcmp(exchange->headers[place].name, name) != 0)
        place++;
    if (place == REPLY_HEADERS_MAX)
        return;
    exchange->header_count += place == exchange->header_count;
    exchange->headers[place].name = name;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(exchange->headers[place].value, HEADER_VALUE_SIZE, format, arguments);
    va_end(arguments);
}

void reply_open(Exchange *exchange, Sink *sink, const char *media_type) {
    spool_free(&exchange->reply);
    snprintf(exchange->media_type, sizeof exchange->media_type, "%s", media_type);
    sink_open(sink, spool_drain, &exchange->reply);
}

bool reply_finish(Exchange *exchange, Sink *sink) {
    return sink_finish(sink, &exchange->task.error) &&
           spool_finish(&exchange->reply, &exchange->task.error);
}
