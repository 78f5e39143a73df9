/* Fails each allocation of a piece of work in turn. */
#pragma once

#include "core/base/task.h"
#include "tests/unit/support/test.h"

/* Frees all that it takes, and folds what it makes into `*digest`. */
typedef bool Work(const void *input, uint32_t *digest, Task *task);

/* With any one allocation refused, the work must fail with `out_of_memory` or else make the same,
 * and leak nothing. A fault is printed with its stack, which addr2line can read. */
void assert_survives_each_failed_allocation(Work *work, const void *input);
