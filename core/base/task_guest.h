/* OpenBLAS's own threads would change the order of sums with the machine, so Kith does without
 * them: for good in its own program, and only during a call where it is a library in another's. */
#pragma once

#include "core/base/error.h"

typedef void GuestWork(void *context);

/* How a library's entry points run their work, task_init included. The host's OpenBLAS has its
 * threads back afterwards, and no OpenMP thread stays behind, so a fork of the host may call again.
 * False if the work could not be started. */
bool task_run_as_guest(GuestWork *work, void *context, Error *error);

/* For task_init. It does nothing in a process that has run work as a guest. */
void task_take_over_blas(void);
