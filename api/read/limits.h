/* How much input is accepted. Passing a limit is ERROR_TOO_LARGE, or ERROR_SYNTAX for depth. */
#pragma once

#include "core/base/error.h"

typedef struct {
    size_t bytes; /* of the body, and of whatever it unpacks to */
    size_t rows;
    size_t columns; /* also once categories and nested arrays are spread out */
    size_t json_depth;
} Limits;

#define DEFAULT_LIMITS                                                                             \
    ((Limits){.bytes = (size_t)2 << 30, .rows = 20000000, .columns = 20000, .json_depth = 32})

/* Of a column that is spread out, whose name is stored once for each of its items. */
enum { LONGEST_NAME = 1024 };

/* Each is false, with an error that names the limit, if the count is past it. */
bool limit_bytes(const Limits *limits, size_t bytes, Error *error);
bool limit_rows(const Limits *limits, size_t rows, Error *error);
bool limit_columns(const Limits *limits, size_t columns, Error *error);

/* Refuses a table that is far larger than the `bytes` that describe it, as sparse JSON, a sparse
 * sheet or many categories can be. This keeps time and memory linear in the size of the input. */
bool limit_cells(const Limits *limits, size_t rows, size_t columns, size_t bytes, Error *error);
