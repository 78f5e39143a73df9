/* A job in a process of its own: `kith serve --run-job`, started and watched by a pool thread. Its
 * crash harms no other job, killing it frees all at once, and it can wait for memory safely.
 *
 * It inherits four files, and never sees the store. */
#pragma once

#include "api/read/limits.h"
#include "core/base/bytes.h"
#include "core/base/task.h"

#define CHILD_FLAG "--run-job"

enum {
    CHILD_SOCKET = 3, /* it sends the size_t of memory that it wants, and gets its grant */
    CHILD_BOARD,      /* a Board, and then pieces: those of its input, later those of its texts */
    CHILD_DATA,
    CHILD_RESULT, /* a pipe */
};

/* What both processes have mapped. */
typedef struct {
    Limits limits;
    size_t data_size;
    bool has_succeeded;
    char code[WARNING_CODE_SIZE]; /* of the task's error, whose own points into the child */
    Task task;
} Board;

/* These write and read the pieces after the Board, in order. A piece that is read ends in a zero
 * byte beyond its size, or is NULL as it was written; the caller frees it, also after a failure. */
bool board_write_pieces(int board, const Bytes *pieces, size_t count, Error *error);
bool board_read_pieces(int board, Bytes *pieces, size_t count, Error *error);

enum { PIECE_PARAMS, PIECE_EARLIER, INPUT_PIECES };
enum { PIECE_USED_PARAMS, PIECE_INPUT, PIECE_SUMMARY, PIECE_WARNINGS, TEXT_PIECES };

static inline Bytes piece_of(const char *text) {
    return text ? bytes_of(text) : (Bytes){0};
}

/* The child's main function. */
int child_main(void);
