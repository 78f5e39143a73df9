/* Cuts a long CSV or JSON Lines file, gzipped or not, into pieces that are tables by themselves. A
 * short file, or one of another format, is one piece. */
#pragma once

#include <zlib.h>

#include "api/read/table.h"
#include "server/cli/input_file.h"

typedef struct {
    Bytes bytes;         /* the current piece, until the next */
    ReadOptions options; /* how to read it */
    size_t index;        /* from 0 */
    size_t line_offset;  /* what to add to its line numbers */
    bool is_last;

    /* The rest is private. */
    const char *path;
    const Limits *limits;
    bool splits_json;
    gzFile file;
    InputFile whole;
    Buffer held; /* the heading, the piece, and what was read past it */
    size_t heading;
    bool is_drained;
    char line_end, delimiter[2], encoding[ENCODING_NAME_SIZE];
} Pieces;

/* Reads the first piece. "-" is standard input. Close it also on failure. */
bool pieces_open(Pieces *pieces, const char *path, const ReadOptions *options, const Limits *limits,
                 bool splits_json, Task *task);
bool pieces_next(Pieces *pieces, Error *error);
void pieces_close(Pieces *pieces);
