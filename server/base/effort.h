/* How much processor time a thread or a process spends, and how it is made to yield. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <sys/types.h>
#include <time.h>

/* Any thread may read it. A zeroed one is stopped. */
typedef struct {
    _Atomic clockid_t clock;
    _Atomic double began_ms;
    atomic_bool is_running;
} Effort;

void effort_start_thread(Effort *effort); /* the calling one */
void effort_start_process(Effort *effort, pid_t process);
void effort_stop(Effort *effort);

/* 0 while it is stopped. */
double effort_ms(const Effort *effort);

/* Lets the rest of the daemon go before the calling thread and those that it starts, or before all
 * threads of a process group. */
void yield_thread(void);
void yield_group(pid_t group);
