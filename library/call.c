/* A call: its parameters, its progress and what it leaves behind. */
#include <omp.h>

#include "api/read/text/unicode.h"
#include "api/version.h"
#include "api/write/problem.h"
#include "core/base/task_guest.h"
#include "library/handles.h"

const Limits LIBRARY_LIMITS = {
    .bytes = PTRDIFF_MAX / 1024, .rows = INT32_MAX, .columns = 1 << 24, .json_depth = 32};

typedef struct {
    kith_call *call;
    CallWork *work;
    void *context;
    bool ok;
} Errand;

static void run_errand(void *context) {
    Errand *errand = context;
    errand->ok = errand->work(errand->call, errand->context);
}

static void drop_output(kith_call *call) {
    buffer_free(&call->output);
    free(call->labels);
    free(call->confidence);
    call->labels = NULL;
    call->confidence = NULL;
}

/* The task is not made afresh, since another thread may be cancelling it. */
bool call_run(kith_call *call, CallWork *work, void *context) {
    Task *task = &call->task;
    drop_output(call);
    task->error = (Error){0};
    task->warnings.count = 0;
    task->stage = STAGE_READ;
    task->fraction = 0;
    task->ceiling = 1;
    task->stage_began_ms = clock_ms();
    memset(task->stage_ms, 0, sizeof task->stage_ms);
    Errand errand = {call, work, context, false};
    return task_check(task) && task_run_as_guest(run_errand, &errand, &task->error) && errand.ok;
}

/* OpenMP's own default follows the process's cores and OMP_NUM_THREADS. */
static bool start_task(kith_call *call, void *threads) {
    task_init(&call->task, threads ? *(int *)threads : omp_get_max_threads());
    return true;
}

const char *kith_version(void) {
    return KITH_VERSION;
}

kith_call *kith_call_new(void) {
    kith_call *call;
    if (!NEW_ZEROED(call, 1, &(Error){0}))
        return NULL;
    call->params = params_with(DEFAULTS_V2);
    if (call_run(call, start_task, NULL))
        return call;
    kith_call_free(call);
    return NULL;
}

static bool set_threads(kith_call *call, const char *value) {
    size_t count = 0;
    if (!text_to_count(bytes_of(value), &count) || count == 0)
        return FAIL_PARAMETER(&call->task.error, ERROR_PARAMETER, "invalid_parameter", "threads",
                              "`threads` must be a whole number of at least 1, not \"%s\".",
                              excerpt_of(value).text);
    return call_run(call, start_task, &(int){(int)size_min(count, INT32_MAX)});
}

bool kith_set(kith_call *call, const char *name, const char *value) {
    if (strcmp(name, "threads") == 0)
        return set_threads(call, value);
    if (text_among(bytes_of(name), "source|within|source_clusters|previous"))
        return FAIL_PARAMETER(&call->task.error, ERROR_PARAMETER, "invalid_parameter", name,
                              "`%s` names a job of the daemon, and the library keeps no jobs.",
                              name);
    return params_set(&call->params, name, value, &call->task.error);
}

void kith_call_free(kith_call *call) {
    if (!call)
        return;
    drop_output(call);
    params_free(&call->params);
    free(call);
}

void kith_cancel(kith_call *call) {
    call->task.canceled = true;
}

double kith_progress(const kith_call *call, const char **stage) {
    if (stage)
        *stage = stage_name(call->task.stage);
    return call->task.fraction;
}

const char *kith_error_code(const kith_call *call) {
    return call->task.error.code ? call->task.error.code : "";
}

const char *kith_error_detail(const kith_call *call) {
    return call->task.error.detail;
}

int kith_error_status(const kith_call *call) {
    return problem_status(call->task.error.kind);
}

const char *kith_output(const kith_call *call, size_t *size) {
    if (size)
        *size = call->output.size;
    return buffer_bytes(&call->output).data;
}
