/* From a job's stored input to its result, alike in the daemon and in a job's own process. */
#pragma once

#include "server/jobs/shelf.h"

typedef struct {
    const char *params; /* as JSON */
    Bytes data, earlier;
} JobInput;

/* NULL on failure. It borrows nothing. */
Checked *compute_check(const JobInput *input, const Limits *limits, Task *task);

/* Writes the stored form of the result, and hands over the finished job's texts. */
bool compute_result(Checked *checked, SinkDrain *drain, void *context, JobTexts *texts, Task *task);
