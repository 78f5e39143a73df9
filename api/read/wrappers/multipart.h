/* The parts of a multipart/form-data body (RFC 7578), in place. */
#pragma once

#include "core/base/bytes.h"

enum { LONGEST_BOUNDARY = 200 };

typedef struct {
    Bytes rest;                           /* from just after a boundary */
    char separator[LONGEST_BOUNDARY + 4]; /* a line feed, two dashes and the boundary */
    bool failed;
} FormData;

typedef struct {
    Bytes name, file_name, content;
    Bytes charset; /* empty unless the part's own Content-Type names one */
    bool is_file;
} FormPart;

/* The charset that a Content-Type names, or nothing. */
Bytes find_charset(Bytes content_type);

/* Whether the body is a form, by its Content-Type, which may be NULL, or by how it starts. */
bool form_open(FormData *form, Bytes body, const char *content_type);

/* False after the last part, or with `failed` and the error set. */
bool form_next(FormData *form, FormPart *part, Error *error);
