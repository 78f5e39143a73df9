#include "server/cli/predict_pieces.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "api/read/source.h"
#include "core/base/memory.h"

/* Twice as much is read ahead, so that the last piece is never a short one. */
enum { PIECE_BYTES = 8 << 20, READ_BYTES = 1 << 20 };

static bool refuse(const Pieces *pieces, const char *cause, Error *error) {
    return FAIL(error, ERROR_NOT_FOUND, "unreadable_file", "\"%s\" cannot be read: %s.",
                pieces->path, cause);
}

static bool read_up_to(Pieces *pieces, size_t size, Error *error) {
    while (!pieces->is_drained && pieces->held.size < size) {
        char *room = buffer_reserve(&pieces->held, READ_BYTES);
        if (!room)
            return FAIL_MEMORY(error);
        int got = gzread(pieces->file, room, READ_BYTES), fault;
        gzerror(pieces->file, &fault);
        if (got < 0 || fault != Z_OK)
            return refuse(pieces,
                          fault == Z_ERRNO ? strerror(errno)
                                           : "its gzip data is damaged or cut short",
                          error);
        pieces->held.size += (size_t)got;
        pieces->is_drained = got < READ_BYTES;
    }
    return true;
}

/* Where the first record that reaches past PIECE_BYTES ends, or 0. In CSV a quote that opens a cell
 * hides line ends. */
static size_t find_cut(const Pieces *pieces) {
    const char *text = pieces->held.data, delimiter = pieces->delimiter[0];
    bool is_quoted = false, may_open = delimiter != 0;
    for (size_t at = pieces->heading; at < pieces->held.size; at++) {
        char byte = text[at];
        if (byte == '"' && (is_quoted || may_open)) {
            may_open = is_quoted; /* a doubled quote closes and opens again */
            is_quoted = !is_quoted;
        } else if (!is_quoted) {
            if (byte == pieces->line_end && at >= PIECE_BYTES)
                return at + 1;
            may_open = delimiter &&
                       (byte == delimiter || byte == pieces->line_end || (may_open && byte == ' '));
        }
    }
    return 0;
}

static bool take_piece(Pieces *pieces, Error *error) {
    size_t cut = 0;
    for (size_t size = 2 * (size_t)PIECE_BYTES; cut == 0 && !pieces->is_drained; size *= 2) {
        if (!limit_bytes(pieces->limits, size / 4, error) || !read_up_to(pieces, size, error))
            return false;
        cut = find_cut(pieces);
    }
    pieces->is_last = pieces->is_drained;
    pieces->bytes = bytes_first(buffer_bytes(&pieces->held), pieces->is_last ? SIZE_MAX : cut);
    return true;
}

static size_t count_lines(Bytes text, char line_end) {
    size_t lines = 0;
    for (size_t at = 0; at < text.size; at++)
        lines += text.data[at] == line_end;
    return lines;
}

static size_t line_start(Bytes text, size_t line, char line_end) {
    size_t at = 0;
    for (; at < text.size && line > 1; at++)
        line -= text.data[at] == line_end;
    return at;
}

/* Every piece gets what precedes the first row, and is read in the first one's dialect. */
static void adopt_dialect(Pieces *pieces, const Source *source) {
    const Detected *detected = &source->detected;
    size_t first_line = BUFFER_ITEMS(&source->parts, Part)[0].line;
    pieces->line_end = strcmp(source->line_end, "\r") == 0 ? '\r' : '\n';
    pieces->delimiter[0] = detected->delimiter;
    if (!detected->delimiter)
        return;
    pieces->heading = line_start(buffer_bytes(&pieces->held), first_line, pieces->line_end);
    pieces->options.delimiter = detected->delimiter == ' ' ? "space" : pieces->delimiter;
    if (!detected->header)
        pieces->options.header = HEADER_NO;
    memcpy(pieces->encoding, detected->encoding, sizeof pieces->encoding);
    if (strcmp(pieces->encoding, "utf-8") != 0)
        pieces->options.encoding = pieces->encoding;
}

/* Reads the first lines as a table. They may end inside a quoted cell, so it tries a few ends. */
static bool can_split(Pieces *pieces, Task *task) {
    enum { ATTEMPTS = 64 };
    Bytes start = bytes_first(buffer_bytes(&pieces->held), READ_BYTES);
    size_t warnings = task->warnings.count;
    bool is_read = bytes_hold(bytes_first(start, 4096), '\0'), splits = false;
    for (int attempt = 0; attempt < ATTEMPTS && !is_read; attempt++) {
        const char *end =
            memrchr(start.data, bytes_hold(start, '\n') ? '\n' : '\r', start.size - (attempt > 0));
        if (!end)
            break;
        start = bytes_between(start.data, end + 1);
        Source source;
        is_read = source_open(&source, start, &pieces->options, pieces->limits, task);
        const char *format = is_read ? source.detected.format : "";
        splits =
            strcmp(format, "csv") == 0 || (pieces->splits_json && strcmp(format, "jsonl") == 0);
        if (splits)
            adopt_dialect(pieces, &source);
        source_close(&source);
    }
    task->warnings.count = warnings;
    task->error = (Error){0};
    return splits;
}

/* A plain file is mapped. */
static bool take_whole(Pieces *pieces, int file, Error *error) {
    pieces->is_last = true;
    if (!pieces->is_drained && gzdirect(pieces->file) && strcmp(pieces->path, "-") != 0 &&
        lseek(file, 0, SEEK_CUR) > 0) {
        buffer_free(&pieces->held);
        bool ok = input_file_open(&pieces->whole, pieces->path, pieces->limits->bytes, error);
        pieces->bytes = pieces->whole.bytes;
        return ok;
    }
    bool ok = read_up_to(pieces, size_min(pieces->limits->bytes, SIZE_MAX - 1) + 1, error);
    pieces->bytes = buffer_bytes(&pieces->held);
    return ok;
}

bool pieces_open(Pieces *pieces, const char *path, const ReadOptions *options, const Limits *limits,
                 bool splits_json, Task *task) {
    Error *error = &task->error;
    *pieces =
        (Pieces){.options = *options, .path = path, .limits = limits, .splits_json = splits_json};
    int file = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return refuse(pieces, strerror(errno), error);
    pieces->file = gzdopen(file, "rb");
    if (!pieces->file) {
        close(file);
        return FAIL_MEMORY(error);
    }
    if (!read_up_to(pieces, 2 * (size_t)PIECE_BYTES, error))
        return false;
    return !pieces->is_drained && can_split(pieces, task) ? take_piece(pieces, error)
                                                          : take_whole(pieces, file, error);
}

bool pieces_next(Pieces *pieces, Error *error) {
    Buffer *held = &pieces->held;
    Bytes done = bytes_after(pieces->bytes, pieces->heading);
    pieces->index++;
    pieces->line_offset += count_lines(done, pieces->line_end);
    memmove(held->data + pieces->heading, bytes_end(done), held->size - pieces->bytes.size);
    held->size -= done.size;
    return take_piece(pieces, error);
}

void pieces_close(Pieces *pieces) {
    if (pieces->file)
        gzclose(pieces->file);
    input_file_close(&pieces->whole);
    buffer_free(&pieces->held);
}
