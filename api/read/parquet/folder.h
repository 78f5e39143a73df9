/* A zipped folder of Parquet files, as Spark writes one table. */
#pragma once

#include "api/read/frame/frame.h"
#include "core/base/task.h"

/* Fills and finishes an empty frame with the files' rows, in the order of their paths. A folder
 * such as "year=2024" is a column. */
bool parquet_read_folder(Frame *frame, Bytes zipped, Task *task);
