#pragma once

#include "api/read/limits.h"
#include "core/base/bytes.h"
#include "core/base/task.h"

/* Unpacks every frame into an empty buffer. Data past the limit is counted but never stored. */
bool zstd_unpack(Bytes packed, Buffer *out, const Limits *limits, Task *task);

/* The unpacked size that the frames claim, or a guess for those that were written as a stream. */
size_t zstd_claimed_size(Bytes packed);
