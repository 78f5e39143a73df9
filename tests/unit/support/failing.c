/* The work runs once. At each allocation it forks, and only the copy is refused, so the cost grows
 * with the number of allocations and not with its square. */
#include "tests/unit/support/failing.h"

#include <execinfo.h>
#include <jansson.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zlib.h>

#include "server/base/meter.h"

enum { FRAMES_MAX = 24, STACK_SLOTS = 1 << 20, COPY_SECONDS_MAX = 60 };

/* A sanitized process forks slowly, so there each call stack is failed only once. */
#ifdef __SANITIZE_ADDRESS__
enum { FAILS_REPEATS = false };
#else
enum { FAILS_REPEATS = true };
#endif

/* Added to the meter at each allocation, so that no grant covers the next. */
static const ptrdiff_t SURCHARGE = (ptrdiff_t)1 << 32;

typedef struct {
    Meter meter;
    size_t allocations, faults;
    bool is_copy, refused_jansson;
    volatile bool is_in_jansson; /* the compiler believes that malloc reads nothing */
    bool was_seen[STACK_SLOTS], was_reported[STACK_SLOTS];
} Trial;

static Trial trial;

static void *allocate_for_jansson(size_t bytes) {
    trial.is_in_jansson = true;
    void *block = malloc(bytes);
    trial.is_in_jansson = false;
    return block;
}

static void await_copy(pid_t copy, void **frames, int count, size_t slot) {
    int status = -1;
    waitpid(copy, &status, 0);
    if (status == 0)
        return;
    trial.faults++;
    if (trial.was_reported[slot])
        return;
    trial.was_reported[slot] = true;
    fprintf(stderr, "Refusing allocation %zu ended in status %#x, at:\n", trial.allocations,
            status);
    backtrace_symbols_fd(frames, count, STDERR_FILENO);
}

/* True in the copy. */
static bool branch(void) {
    void *frames[FRAMES_MAX];
    int count = backtrace(frames, FRAMES_MAX);
    size_t slot = crc32_z(0, (void *)frames, (size_t)count * sizeof *frames) % STACK_SLOTS;
    if (trial.was_seen[slot] && (!FAILS_REPEATS || trial.was_reported[slot]))
        return false;
    trial.was_seen[slot] = true;
    pid_t copy = fork();
    if (copy != 0) {
        await_copy(copy, frames, count, slot);
        return false;
    }
    signal(SIGSEGV, SIG_DFL); /* cmocka would catch it, and go on with the next test. */
    alarm(COPY_SECONDS_MAX);
    trial.refused_jansson = trial.is_in_jansson;
    return trial.is_copy = true;
}

static size_t grant(void *context, size_t wanted) {
    (void)context;
    trial.meter.held += SURCHARGE;
    trial.allocations++;
    return !trial.is_copy && branch() ? 0 : wanted;
}

/* jansson reports a refusal as bad JSON. The daemon goes by its meter, and not by the error. */
static bool is_clean(bool ok, const Error *error, bool is_same, ptrdiff_t leaked) {
    bool is_refusal =
        !ok && error->code && (trial.refused_jansson || strcmp(error->code, "out_of_memory") == 0);
    if (!ok && !is_refusal)
        fprintf(stderr, "The error is %s: %s\n", error->code ? error->code : "unset",
                error->detail);
    if (ok && !is_same)
        fputs("It succeeded, but made something else.\n", stderr);
    if (leaked > 0)
        fprintf(stderr, "It leaked %td bytes.\n", leaked);
    return (ok ? is_same : is_refusal) && leaked <= 0;
}

/* LLVM's OpenMP cannot go on in a fork of a parallel region, and an emulator would take hours. */
static bool can_branch(void) {
#ifdef __clang__
    return false;
#else
    return !getenv("KITH_EMULATED");
#endif
}

void assert_survives_each_failed_allocation(Work *work, const void *input) {
    if (!can_branch())
        skip();
    uint32_t expected = 0, digest = 0;
    Task task;
    json_set_alloc_funcs(allocate_for_jansson, free);
    task_init(&task, 1);
    if (!work(input, &expected, &task))
        fail_msg("%s", task.error.detail);

    trial = (Trial){.meter = {.grant = grant}};
    task_init(&task, 1);
    meter_start(&trial.meter);
    bool ok = work(input, &digest, &task);
    meter_stop(&trial.meter);
    ptrdiff_t leaked = trial.meter.held - (ptrdiff_t)trial.allocations * SURCHARGE;
    bool was_clean = is_clean(ok, &task.error, digest == expected, leaked);
    if (trial.is_copy)
        _exit(!was_clean);
    print_message("%zu allocations\n", trial.allocations);
    assert_true(ok && was_clean && trial.allocations > 0);
    assert_int_equal(trial.faults, 0);
}
