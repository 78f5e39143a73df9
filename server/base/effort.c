#include "server/base/effort.h"

#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

/* Beside one ordinary thread, one this much nicer gets a sixth of a core. */
enum { NICENESS = 7 };

static double read_ms(clockid_t clock) {
    struct timespec time = {0};
    clock_gettime(clock, &time);
    return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}

static void start(Effort *effort, clockid_t clock) {
    effort->clock = clock;
    effort->began_ms = read_ms(clock);
    effort->is_running = true;
}

void effort_start_thread(Effort *effort) {
    clockid_t clock;
    if (pthread_getcpuclockid(pthread_self(), &clock) == 0)
        start(effort, clock);
}

void effort_start_process(Effort *effort, pid_t process) {
    clockid_t clock;
    if (clock_getcpuclockid(process, &clock) == 0)
        start(effort, clock);
}

void effort_stop(Effort *effort) {
    effort->is_running = false;
}

double effort_ms(const Effort *effort) {
    return effort->is_running ? read_ms(effort->clock) - effort->began_ms : 0;
}

static int lower_priority(void) {
    return getpriority(PRIO_PROCESS, (id_t)getpid()) + NICENESS;
}

void yield_thread(void) {
    setpriority(PRIO_PROCESS, (id_t)gettid(), lower_priority());
}

void yield_group(pid_t group) {
    setpriority(PRIO_PGRP, (id_t)group, lower_priority());
}
