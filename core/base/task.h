/* What every long computation is handed: its threads, progress, cancelling, clock and error. */
#pragma once

#include <stdatomic.h>

#include "core/base/error.h"

typedef enum {
    STAGE_READ,
    STAGE_EMBED, /* only for free text, where it takes most of the time */
    STAGE_PREPARE,
    STAGE_NEIGHBORS,
    STAGE_GRAPH,
    STAGE_TRAIN,
    STAGE_EIGEN,
    STAGE_ASSIGN,
    STAGE_COUNT,
} Stage;

/* Other threads may set `canceled` and `threads_offered`, and read `stage` and `fraction`. The rest
 * is the job's own. */
typedef struct {
    int threads;                /* the most that a parallel loop may use; never changes a result */
    atomic_int threads_offered; /* becomes `threads` at the next task_enter */
    atomic_bool canceled;
    _Atomic Stage stage;
    _Atomic float fraction; /* of the whole job; never goes down */
    float ceiling; /* where the fraction stops; lowered while one method runs inside another */
    double stage_began_ms;
    double stage_ms[STAGE_COUNT];
    Warnings warnings;
    Error error;
} Task;

/* Debian's OpenBLAS 0.3.21 has buffers for 128 callers at once, and corrupts memory past that. */
enum { BLAS_CALLERS_MAX = 128, TASK_THREADS_MAX = 96 };

/* Starts the clock in STAGE_READ, and keeps BLAS to the calling thread. It takes at most
 * TASK_THREADS_MAX of the threads. */
void task_init(Task *task, int threads);

/* Books the time since the last call to the stage that was running, and goes on in `stage`. */
void task_enter(Task *task, Stage stage);

/* Says how much of the running stage is done, from 0 to 1. Safe inside a parallel loop. */
void task_report(Task *task, double stage_fraction);

/* For use inside a parallel loop, which skips its remaining work and then calls task_check. */
static inline bool task_canceled(Task *task) {
    return atomic_load_explicit(&task->canceled, memory_order_relaxed);
}

/* False, with the error set, once the task is cancelled. */
bool task_check(Task *task);

/* The threads worth waking for about `work` simple operations. */
int task_threads(const Task *task, size_t work);

const char *stage_name(Stage stage);

/* Milliseconds on a clock that never goes back. */
double clock_ms(void);
