#include "api/read/frame/frame.h"

#include <stdalign.h>

#include "api/read/text/unicode.h"
#include "core/base/memory.h"

struct FrameBlock {
    FrameBlock *next;
    void (*release)(void *object);
    alignas(max_align_t) char room[];
};

void frame_init(Frame *frame, const Limits *limits) {
    *frame = (Frame){.limits = *limits};
}

void frame_free(Frame *frame) {
    for (FrameBlock *block = frame->blocks, *next; block; block = next) {
        next = block->next;
        if (block->release)
            block->release(block->room);
        free(block);
    }
    text_list_free(&frame->names);
    buffer_free(&frame->batches);
    *frame = (Frame){0};
}

bool frame_count(Frame *frame, size_t bytes, Error *error) {
    return limit_bytes(&frame->limits, bytes, error) &&
           limit_bytes(&frame->limits, atomic_fetch_add(&frame->size, bytes) + bytes, error);
}

static FrameBlock *add_block(Frame *frame, size_t bytes, Error *error) {
    if (!frame_count(frame, bytes, error))
        return NULL;
    FrameBlock *block = allocate(1, sizeof *block + size_min(bytes, PTRDIFF_MAX), error);
    if (block) {
        block->release = NULL;
        block->next = atomic_exchange(&frame->blocks, block);
    }
    return block;
}

void *frame_allocate(Frame *frame, size_t count, size_t size, Error *error) {
    FrameBlock *block = add_block(frame, size_product(count, size), error);
    return block ? block->room : NULL;
}

void *frame_adopt(Frame *frame, size_t size, void (*release)(void *object), Error *error) {
    FrameBlock *block = add_block(frame, size, error);
    if (!block)
        return NULL;
    block->release = release;
    return memset(block->room, 0, size);
}

bool frame_add_field(Frame *frame, Bytes name, Error *error) {
    name = bytes_first(name, LONGEST_NAME);
    return limit_columns(&frame->limits, frame->names.count + 1, error) &&
           text_list_add(&frame->names, bytes_first(name, utf8_valid_size(name)), error);
}

Chunk *frame_add_batch(Frame *frame, size_t rows, Error *error) {
    FrameBatch batch = {.first_row = frame->rows, .rows = rows};
    if (!limit_rows(&frame->limits, rows, error) ||
        !limit_rows(&frame->limits, frame->rows + rows, error) ||
        !FRAME_NEW(batch.chunks, frame->names.count, frame, error))
        return NULL;
    memset(batch.chunks, 0, frame->names.count * sizeof *batch.chunks);
    frame->rows += rows;
    BUFFER_PUSH(&frame->batches, batch);
    return buffer_check(&frame->batches, error) ? batch.chunks : NULL;
}

bool frame_check_texts(Frame *frame, Items *items, size_t item_count, size_t value_count,
                       Error *error) {
    const Bytes *texts = items->values;
    size_t stored = 0, repeated = 0;
    for (size_t i = 0; i < value_count; i++)
        stored += texts[i].size;
    for (size_t i = 0; items->codes && i < item_count; i++)
        repeated += items->codes[i] == NO_VALUE ? 0 : texts[items->codes[i]].size;
    if (!frame_count(frame, size_max(stored, repeated), error))
        return false;
    for (size_t i = 0; i < value_count && items->type.kind == TYPE_TEXT; i++)
        if (texts[i].size > 0 && utf8_valid_size(texts[i]) < texts[i].size)
            items->type.kind = TYPE_UNREAD;
    return true;
}

static bool is_unread(const Frame *frame, size_t field) {
    for (size_t i = 0; i < frame_batch_count(frame); i++)
        if (frame_batch(frame, i)->chunks[field].items.type.kind == TYPE_UNREAD)
            return true;
    return false;
}

/* The length of a field's lists if all are numbers and equally long, or empty; otherwise 0. */
static size_t common_length(const Frame *frame, size_t field) {
    size_t common = 0;
    for (size_t i = 0; i < frame_batch_count(frame); i++) {
        const FrameBatch *batch = frame_batch(frame, i);
        const Chunk *chunk = &batch->chunks[field];
        if (chunk->items.type.kind == TYPE_NULL)
            continue;
        if (!chunk->starts || !type_is_number(chunk->items.type))
            return 0;
        for (size_t row = 0; row < batch->rows; row++) {
            size_t length = chunk->starts[row + 1] - chunk->starts[row];
            if (length > 0 && common > 0 && length != common)
                return 0;
            common = size_max(common, length);
        }
    }
    return common;
}

/* Writes a row's list as "[a, b]" unless `text` is NULL, and is the size of that. */
static size_t spell_list(const Chunk *chunk, size_t row, char *text) {
    size_t size = 0;
    for (size_t item = chunk->starts[row]; item < chunk->starts[row + 1]; item++) {
        Spelling spelling;
        Bytes pieces[] = {bytes_of(item == chunk->starts[row] ? "[" : ", "),
                          item_cell(&chunk->items, item, &spelling).raw,
                          bytes_of(item + 1 == chunk->starts[row + 1] ? "]" : "")};
        for (size_t i = 0; i < sizeof pieces / sizeof *pieces; size += pieces[i++].size)
            if (text)
                memcpy(text + size, pieces[i].data, pieces[i].size);
    }
    return size;
}

static bool spell_lists(Frame *frame, Chunk *chunk, size_t rows, Error *error) {
    size_t size = 0;
    for (size_t row = 0; row < rows; row++)
        size += spell_list(chunk, row, NULL);
    Bytes *texts;
    char *at;
    if (!FRAME_NEW(texts, rows, frame, error) || !FRAME_NEW(at, size, frame, error))
        return false;
    for (size_t row = 0; row < rows; at += texts[row++].size)
        texts[row] = (Bytes){at, spell_list(chunk, row, at)};
    *chunk = (Chunk){.items = {TEXT_TYPE, texts, NULL}};
    return true;
}

static bool finish_field(Frame *frame, size_t field, Error *error) {
    bool unread = is_unread(frame, field);
    size_t length = unread ? 0 : common_length(frame, field);
    frame->widths[field] = size_max(length, 1);
    for (size_t i = 0; i < frame_batch_count(frame); i++) {
        FrameBatch *batch = frame_batch(frame, i);
        Chunk *chunk = &batch->chunks[field];
        if (unread)
            *chunk = (Chunk){.items.type.kind = TYPE_UNREAD};
        else if (chunk->items.type.kind == TYPE_NULL)
            chunk->starts = NULL;
        else if (chunk->starts && length == 0 && !spell_lists(frame, chunk, batch->rows, error))
            return false;
    }
    return true;
}

bool frame_finish(Frame *frame, Error *error) {
    bool ok = FRAME_NEW(frame->widths, frame->names.count, frame, error);
    for (size_t field = 0; ok && field < frame->names.count; field++)
        ok = finish_field(frame, field, error);
    return ok;
}
