/* Decodes one column of one row group. */
#pragma once

#include "api/read/parquet/pages.h"
#include "core/base/task.h"

/* The pages hold `slots` values, nulls and empty lists, which must make up `rows` rows. Threads may
 * do this at once, each with an error of its own. A cancelled task leaves the chunk as it is. */
bool parquet_read_column(Pages *pages, size_t slots, size_t rows, Chunk *chunk, Task *task,
                         Error *error);
