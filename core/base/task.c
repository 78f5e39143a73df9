#include "core/base/task.h"

#include <math.h>
#include <time.h>

#include "core/base/task_guest.h"

/* Less work than this is done sooner than a sleeping thread wakes. */
enum { WORK_PER_THREAD = 30000 };

/* Each stage's part of the progress bar is a rough share of a typical job's time. */
static const struct {
    const char *name;
    float from, to;
} STAGES[STAGE_COUNT] = {
    [STAGE_READ] = {"read", 0, 0.1F},           [STAGE_EMBED] = {"embed", 0.1F, 0.7F},
    [STAGE_PREPARE] = {"prepare", 0.1F, 0.15F}, [STAGE_NEIGHBORS] = {"neighbors", 0.15F, 0.4F},
    [STAGE_GRAPH] = {"graph", 0.4F, 0.5F},      [STAGE_TRAIN] = {"train", 0.5F, 0.9F},
    [STAGE_EIGEN] = {"eigen", 0.5F, 0.9F},      [STAGE_ASSIGN] = {"assign", 0.9F, 0.99F},
};

static int usable_threads(int threads) {
    return threads < 1 ? 1 : threads < TASK_THREADS_MAX ? threads : TASK_THREADS_MAX;
}

void task_init(Task *task, int threads) {
    *task = (Task){.threads = usable_threads(threads), .ceiling = 1, .stage_began_ms = clock_ms()};
    task->threads_offered = task->threads;
    task_take_over_blas();
}

void task_enter(Task *task, Stage stage) {
    double now = clock_ms();
    task->stage_ms[task->stage] += now - task->stage_began_ms;
    task->stage_began_ms = now;
    task->stage = stage;
    task->threads = usable_threads(task->threads_offered);
    task_report(task, 0);
}

void task_report(Task *task, double stage_fraction) {
    Stage stage = task->stage;
    float share = (float)fmin(fmax(stage_fraction, 0), 1);
    float reached = STAGES[stage].from + share * (STAGES[stage].to - STAGES[stage].from);
    if (stage > STAGE_EMBED && task->stage_ms[STAGE_EMBED] > 0)
        reached = STAGES[STAGE_EMBED].to + reached * (1 - STAGES[STAGE_EMBED].to);
    reached = fminf(reached, task->ceiling);
    float seen = task->fraction;
    while (seen < reached && !atomic_compare_exchange_weak(&task->fraction, &seen, reached)) {
    }
}

bool task_check(Task *task) {
    return !task_canceled(task) ||
           FAIL(&task->error, ERROR_CANCELED, "canceled", "The job was canceled.");
}

int task_threads(const Task *task, size_t work) {
    size_t useful = work / WORK_PER_THREAD + 1;
    return useful < (size_t)task->threads ? (int)useful : task->threads;
}

const char *stage_name(Stage stage) {
    return STAGES[stage].name;
}

double clock_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}
