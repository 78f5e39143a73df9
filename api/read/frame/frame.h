/* A table of typed columns in memory, as read from Parquet, Arrow or a program's data frame. Its
 * rows come in batches, and a batch has a chunk for each field. */
#pragma once

#include <stdatomic.h>

#include "api/read/frame/values.h"
#include "api/read/limits.h"

typedef struct {
    Items items;
    const size_t *starts; /* of lists: row i has the items from starts[i] up to starts[i + 1] */
} Chunk;

typedef struct {
    size_t first_row, rows;
    Chunk *chunks;
} FrameBatch;

typedef struct FrameBlock FrameBlock;

/* A zeroed frame can be freed. */
typedef struct Frame {
    const char *format;
    Limits limits;
    TextList names; /* a field; that of a nested one is its path, as in "address.city" */
    bool nameless;  /* the names are only placeholders */
    size_t *widths; /* a field: the columns that it fills, which for a list is its length */
    size_t rows;
    Buffer batches;
    atomic_size_t size; /* the bytes that count against the limit */
    FrameBlock *_Atomic blocks;
} Frame;

void frame_init(Frame *frame, const Limits *limits);
void frame_free(Frame *frame);

static inline size_t frame_batch_count(const Frame *frame) {
    return BUFFER_COUNT(&frame->batches, FrameBatch);
}

static inline FrameBatch *frame_batch(const Frame *frame, size_t index) {
    return BUFFER_ITEMS(&frame->batches, FrameBatch) + index;
}

/* The rest is for those who fill a frame: fields first, then batches, then frame_finish. */

bool frame_add_field(Frame *frame, Bytes name, Error *error);

/* The new batch's chunks, whose cells are all missing; or NULL. */
Chunk *frame_add_batch(Frame *frame, size_t rows, Error *error);

/* Lists of numbers of one length become that many columns, and other lists become text. */
bool frame_finish(Frame *frame, Error *error);

/* Many threads may call the next four at once. */

/* Counts bytes against the limit. */
bool frame_count(Frame *frame, size_t bytes, Error *error);

/* Room that counts against the limit and lasts as long as the frame; or NULL. */
void *frame_allocate(Frame *frame, size_t count, size_t size, Error *error);
#define FRAME_NEW(pointer, count, frame, error)                                                    \
    (((pointer) = frame_allocate(frame, count, sizeof *(pointer), error)) != NULL)

/* Zeroed room for an object that is handed to `release` when the frame is freed; or NULL. */
void *frame_adopt(Frame *frame, size_t size, void (*release)(void *object), Error *error);

/* Counts each text as often as it occurs. Items with bytes that are not UTF-8 become unread. */
bool frame_check_texts(Frame *frame, Items *items, size_t item_count, size_t value_count,
                       Error *error);
