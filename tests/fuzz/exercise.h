/* What every fuzz target does with its input. */
#pragma once

#include <stdint.h>

#include "api/read/table.h"

/* Small, so that inputs of a few kilobytes reach them. */
#define FUZZ_LIMITS ((Limits){.bytes = 1 << 18, .rows = 2000, .columns = 300, .json_depth = 8})

#define REQUIRE(condition) require(condition, #condition)
void require(bool holds, const char *condition);

void check_error(const Error *error);

/* Writes a table that was read from `data` back with labels. */
void check_writer(const Table *table, Bytes data, const ReadOptions *options, Task *task);

/* Unwraps and reads a body, reads it again by its own schema and writes it back with labels.
 * Aborts if any result breaks its contract. The input's size picks the options. */
void exercise(Bytes bytes, const char *content_type);

/* The same for `prefix` and the input, in a block of exactly their size. */
void exercise_after(const char *prefix, const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
