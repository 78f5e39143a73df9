/* Zip archives, and what they hold. */
#pragma once

#include <zip.h>

#include "api/read/limits.h"
#include "core/base/bytes.h"
#include "core/base/task.h"

enum { ZIP_PATH_SIZE = 256 };

typedef enum {
    ZIP_DOCUMENT, /* an office file, NumPy's .npz, or an archive that does not open */
    ZIP_SPARSE,   /* SciPy's .npz */
    ZIP_PARQUET,  /* a folder of Parquet files, as Spark writes one table */
    ZIP_TABLE,    /* anything else, which should be one table */
} ZipContents;

ZipContents zip_contents(Bytes data);

/* Unpacks the archive's one table into an empty buffer. */
bool zip_unpack_table(Bytes data, Buffer *out, const Limits *limits, Task *task);

/* Borrows the data. NULL if it does not open; otherwise it needs zip_discard. */
zip_t *zip_open_bytes(Bytes data);

size_t zip_file_count(zip_t *zip);

/* The index of a file, whatever its case and its kind of slashes, or -1. */
zip_int64_t zip_find(zip_t *zip, const char *path);

/* The path of a file, or nothing for a folder, a hidden file or a marker such as _SUCCESS. */
Bytes zip_path(zip_t *zip, size_t index);

/* Unpacks one file into an empty buffer. `unpacked` counts the bytes of all files so far. */
bool zip_unpack_file(zip_t *zip, size_t index, Buffer *out, size_t *unpacked, const Limits *limits,
                     Task *task);
