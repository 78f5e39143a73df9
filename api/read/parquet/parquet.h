/* Parquet files. */
#pragma once

#include "api/read/frame/frame.h"
#include "core/base/task.h"

/* Fills and finishes an empty frame, which borrows the data. */
bool parquet_read(Frame *frame, Bytes data, Task *task);

/* One of several files that make up a table. */
typedef struct {
    Bytes data, path;
    TextList keys;           /* the names of the columns that its folders stand for */
    atomic_size_t *unpacked; /* the bytes of the pages of all files so far */
} ParquetPart;

/* Adds a part's rows. The keys' fields follow the file's own, and their cells are left missing. */
bool parquet_read_part(Frame *frame, const ParquetPart *part, Task *task);
