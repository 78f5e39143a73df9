#include "api/write/problem.h"

#include "api/write/text.h"

int problem_status(ErrorKind kind) {
    switch (kind) {
    case ERROR_PARAMETER:
    case ERROR_SYNTAX:
        return 400;
    case ERROR_UNAUTHORIZED:
        return 401;
    case ERROR_FORBIDDEN:
        return 403;
    case ERROR_NOT_FOUND:
        return 404;
    case ERROR_CONFLICT:
    case ERROR_CANCELED:
        return 409;
    case ERROR_TOO_LARGE:
        return 413;
    case ERROR_UNSUPPORTED:
        return 415;
    case ERROR_DATA:
        return 422;
    case ERROR_BUSY:
        return 429;
    case ERROR_UNAVAILABLE:
        return 503;
    case ERROR_NONE:
    case ERROR_INTERNAL:
        break;
    }
    return 500;
}

/* A problem of the type about:blank takes the status's phrase as its title. */
static const char *title_of(int status) {
    static const struct {
        int status;
        const char *title;
    } TITLES[] = {
        {400, "Bad Request"},
        {401, "Unauthorized"},
        {403, "Forbidden"},
        {404, "Not Found"},
        {405, "Method Not Allowed"},
        {409, "Conflict"},
        {413, "Content Too Large"},
        {415, "Unsupported Media Type"},
        {422, "Unprocessable Content"},
        {429, "Too Many Requests"},
        {500, "Internal Server Error"},
        {503, "Service Unavailable"},
        {507, "Insufficient Storage"},
    };
    for (size_t i = 0; i < sizeof TITLES / sizeof *TITLES; i++)
        if (TITLES[i].status == status)
            return TITLES[i].title;
    return "Error";
}

static void write_text_member(Sink *sink, const char *name, const char *text) {
    sink_json_key(sink, name);
    sink_json_text(sink, text);
}

void problem_write(Sink *sink, const Error *error, int status) {
    sink_format(sink, "{\"type\":\"about:blank\",\"title\":\"%s\",\"status\":%d", title_of(status),
                status);
    write_text_member(sink, "code", error->code);
    write_text_member(sink, "detail", error->detail);
    if (error->line)
        sink_format(sink, ",\"line\":%zu", error->line);
    if (*error->column)
        write_text_member(sink, "column", error->column);
    if (*error->parameter)
        write_text_member(sink, "parameter", error->parameter);
    sink_char(sink, '}');
}

char *problem_text(const Error *error) {
    Sink sink;
    Buffer text;
    Error ignored;
    sink_open_memory(&sink, &text);
    problem_write(&sink, error, problem_status(error->kind));
    return sink_finish_text(&sink, &ignored);
}
