#include <stdint.h>
#include <unistd.h>

#include "core/base/memory.h"
#include "server/jobs/child.h"

static const size_t NO_PIECE = SIZE_MAX;

static bool move_bytes(int board, void *bytes, size_t size, bool writes, off_t *at, Error *error) {
    for (char *next = bytes; size > 0;) {
        ssize_t moved = writes ? pwrite(board, next, size, *at) : pread(board, next, size, *at);
        if (moved <= 0)
            return FAIL_MEMORY(error);
        next += moved;
        *at += moved;
        size -= (size_t)moved;
    }
    return true;
}

bool board_write_pieces(int board, const Bytes *pieces, size_t count, Error *error) {
    off_t at = sizeof(Board);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        size_t size = pieces[i].data ? pieces[i].size : NO_PIECE;
        ok = move_bytes(board, &size, sizeof size, true, &at, error) &&
             move_bytes(board, (void *)pieces[i].data, pieces[i].size, true, &at, error);
    }
    return ok;
}

static bool read_piece(int board, Bytes *piece, off_t *at, Error *error) {
    size_t size;
    char *bytes;
    if (!move_bytes(board, &size, sizeof size, false, at, error))
        return false;
    if (size == NO_PIECE)
        return true;
    if (!NEW_ZEROED(bytes, size + 1, error))
        return false;
    *piece = (Bytes){bytes, size};
    return move_bytes(board, bytes, size, false, at, error);
}

bool board_read_pieces(int board, Bytes *pieces, size_t count, Error *error) {
    off_t at = sizeof(Board);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = read_piece(board, &pieces[i], &at, error);
    return ok;
}
