#pragma once

#include "api/read/limits.h"
#include "core/base/bytes.h"
#include "core/base/task.h"

/* Unpacks every frame into an empty buffer. Data past the limit is counted but never stored. */
bool zstd_unpack(Bytes packed, Buffer *out, const Limits *limits, Task *task);
