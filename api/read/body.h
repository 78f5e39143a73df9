/* Takes the wrappers off a body: gzip, zstd, zip, a multipart form, a JSON envelope. */
#pragma once

#include "api/read/limits.h"
#include "core/base/task.h"
#include "core/base/text_list.h"

typedef struct {
    Bytes data; /* what table_read takes; empty if there were only parameters */
    /* The parameters found beside the data, as a query string would hold them. A JSON number or
     * boolean is its own text, an array is its JSON text, and a null is left out. */
    TextList names, values;
    char file_name[ERROR_NAME_SIZE]; /* of a form's file, or empty */
    Buffer unpacked;                 /* private */
} Body;

/* `content_type` may be NULL; its charset may become the parameter `encoding`. The body borrows
 * `bytes`, and is empty after a failure. */
bool body_open(Body *body, Bytes bytes, const char *content_type, const Limits *limits, Task *task);
void body_free(Body *body);
