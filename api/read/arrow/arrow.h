/* Arrow's IPC file, which is Feather version 2, and its IPC stream. */
#pragma once

#include "api/read/frame/frame.h"
#include "core/base/task.h"

/* Fills and finishes an empty frame, which borrows the data. */
bool arrow_read(Frame *frame, Bytes data, Task *task);
