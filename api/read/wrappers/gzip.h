#pragma once

#include "api/read/limits.h"
#include "core/base/bytes.h"
#include "core/base/task.h"

/* Unpacks every member into an empty buffer. Data past the limit is counted but never stored. */
bool gzip_unpack(Bytes packed, Buffer *out, const Limits *limits, Task *task);

/* The unpacked size that the members' trailers claim, each modulo 4 GiB. */
size_t gzip_claimed_size(Bytes packed);
