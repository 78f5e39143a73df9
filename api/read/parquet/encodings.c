#include "api/read/parquet/encodings.h"

#include "core/base/memory.h"

/* At most 56 bits that lie within the bytes. */
static inline uint64_t bits_at(Bytes bytes, size_t bit, size_t width) {
    size_t left = bytes.size - bit / 8;
    const char *at = bytes.data + bit / 8;
    uint64_t word = left >= 8 ? load_unsigned(at, 8) : load_unsigned(at, left);
    return word >> bit % 8 & ((1ULL << width) - 1);
}

void decode_bits(Cursor *cursor, size_t width, size_t count, uint32_t *out) {
    Bytes bytes = cursor->rest;
    cursor_take(cursor, (count * width + 7) / 8);
    if (cursor->failed)
        return;
    size_t i = 0;
    /* Eight narrow values fit in one word. */
    for (; width < 8 && i + 8 <= count; i += 8) {
        uint64_t word = bits_at(bytes, i * width, 8 * width);
#pragma GCC unroll 8
        for (size_t j = 0; j < 8; j++, word >>= width)
            out[i + j] = (uint32_t)word & ((1U << width) - 1);
    }
    for (; i < count; i++)
        out[i] = (uint32_t)bits_at(bytes, i * width, width);
}

/* A run's header has its length, and in the lowest bit whether it is packed, in groups of 8. Only
 * the last run is padded. */
void decode_runs(Cursor *cursor, size_t width, size_t count, uint32_t *out) {
    cursor->failed |= width > 32;
    for (size_t done = 0, run; done < count && !cursor->failed; done += run) {
        uint64_t header = cursor_varint(cursor);
        run = size_min(header & 1 ? size_product(header >> 1, 8) : header >> 1, count - done);
        if (header & 1) {
            decode_bits(cursor, width, run, out + done);
            continue;
        }
        uint32_t value = (uint32_t)cursor_integer(cursor, (width + 7) / 8);
        for (size_t i = done; i < done + run; i++)
            out[i] = value;
    }
}

bool runs_repeat(Cursor cursor, size_t width, size_t count, uint32_t value) {
    uint64_t header = cursor_varint(&cursor);
    return !(header & 1) && header >> 1 >= count &&
           cursor_integer(&cursor, (width + 7) / 8) == value && !cursor.failed;
}

typedef struct {
    uint64_t last;
    size_t size, left;
    char *out;
} Sums;

static inline void add_delta(Sums *sums, uint64_t delta) {
    sums->last += delta;
    if (sums->size == sizeof(uint64_t))
        memcpy(sums->out, &sums->last, sizeof(uint64_t));
    else
        memcpy(sums->out, &sums->last, sizeof(uint32_t));
    sums->out += sums->size;
    sums->left--;
}

static void add_miniblock(Cursor *cursor, size_t length, size_t width, uint64_t least, Sums *sums) {
    Bytes bytes = cursor->rest;
    size_t count = size_min(length, sums->left), low = size_min(width, 32);
    cursor->failed |= width > 64 || (count * width + 7) / 8 > bytes.size;
    /* Some writers leave the padding off the last miniblock of a page. */
    cursor_take(cursor, size_min(length * width / 8, bytes.size));
    for (size_t i = 0; i < count && !cursor->failed; i++) {
        uint64_t high = width > low ? bits_at(bytes, i * width + low, width - low) << low : 0;
        add_delta(sums, least + (high | bits_at(bytes, i * width, low)));
    }
}

/* A block has its least difference, the width of each miniblock, and then those. */
void decode_deltas(Cursor *cursor, size_t size, size_t count, char *out) {
    uint64_t block = cursor_varint(cursor), miniblocks = cursor_varint(cursor);
    uint64_t total = cursor_varint(cursor), first = (uint64_t)cursor_zigzag(cursor);
    cursor->failed |= total != count || block > UINT32_MAX || miniblocks == 0 || miniblocks > block;
    if (cursor->failed)
        return;
    Sums sums = {.size = size, .left = count, .out = out};
    add_delta(&sums, first);
    while (sums.left > 0 && !cursor->failed) {
        uint64_t least = (uint64_t)cursor_zigzag(cursor);
        Bytes widths = cursor_take(cursor, miniblocks);
        for (size_t i = 0; i < widths.size && sums.left > 0; i++)
            add_miniblock(cursor, block / miniblocks, (unsigned char)widths.data[i], least, &sums);
    }
}

void decode_split(Cursor *cursor, size_t size, size_t count, char *out) {
    Bytes bytes = cursor_take(cursor, count * size);
    if (cursor->failed)
        return;
    for (size_t byte = 0; byte < size; byte++)
        for (size_t i = 0; i < count; i++)
            out[i * size + byte] = bytes.data[byte * count + i];
}

void decode_texts(Cursor *cursor, size_t count, Bytes *out) {
    for (size_t i = 0; i < count && !cursor->failed; i++)
        out[i] = cursor_take(cursor, cursor_integer(cursor, sizeof(uint32_t)));
}

void decode_sized_texts(Cursor *cursor, size_t count, uint32_t *sizes, Bytes *out) {
    decode_deltas(cursor, sizeof *sizes, count, (char *)sizes);
    for (size_t i = 0; i < count && !cursor->failed; i++)
        out[i] = cursor_take(cursor, sizes[i]);
}
