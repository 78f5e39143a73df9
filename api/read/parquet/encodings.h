/* How a page of Parquet packs its levels and values. A cursor fails if it lacks any of them. */
#pragma once

#include "api/read/parquet/cursor.h"

/* Integers of `width` bits each, at most 32, one after another. */
void decode_bits(Cursor *cursor, size_t width, size_t count, uint32_t *out);

/* The same, in runs that are packed or repeat one integer. */
void decode_runs(Cursor *cursor, size_t width, size_t count, uint32_t *out);

/* Whether those runs start with `count` times `value`. */
bool runs_repeat(Cursor cursor, size_t width, size_t count, uint32_t value);

/* Integers of `size` bytes, 4 or 8, as packed differences. */
void decode_deltas(Cursor *cursor, size_t size, size_t count, char *out);

/* Values of `size` bytes, of which all first bytes come first. */
void decode_split(Cursor *cursor, size_t size, size_t count, char *out);

/* Texts, each behind its size. They stay in the cursor's bytes. */
void decode_texts(Cursor *cursor, size_t count, Bytes *out);

/* The same behind all their sizes, which are left in `sizes`. */
void decode_sized_texts(Cursor *cursor, size_t count, uint32_t *sizes, Bytes *out);
