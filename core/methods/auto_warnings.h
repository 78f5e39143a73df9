/* What the user should know about an answer of the default method. */
#pragma once

#include "core/methods/clustering.h"
#include "core/tree/answer.h"

/* `result` is finished, and has its alternatives. */
bool auto_warn(const Clustering *result, const Answer *answer, Task *task);
