#include "server/cli/cluster.h"

#include "api/earlier.h"
#include "api/text/shelf.h"
#include "core/base/memory.h"
#include "server/cli/input_file.h"
#include "server/cli/output.h"
#include "server/cli/progress.h"
#include "server/cli/usage.h"

static bool refuse_source(const Params *params, Error *error) {
    return (!params->source && !params->within) ||
           FAIL_USAGE(error, "`source` names a job of the daemon, and the command line keeps no "
                             "jobs. Name the file instead.");
}

/* Points `params->earlier` into `packed`. */
static bool load_previous(Params *params, Buffer *packed, Error *error) {
    if (!params->previous)
        return true;
    InputFile file = {0};
    bool ok = input_file_open(&file, params->previous, DEFAULT_LIMITS.bytes, error) &&
              (file.bytes.size > 0 || FAIL(error, ERROR_DATA, "invalid_model",
                                           "The model file of --previous is empty.")) &&
              earlier_pack(&(Earlier){.model = file.bytes}, packed, error);
    params->earlier = buffer_bytes(packed);
    input_file_close(&file);
    return ok;
}

static bool run(ClusterRequest *request, Task *task) {
    int64_t started_ms = job_clock_ms();
    Params *params = &request->params;
    Error *error = &task->error;
    InputFile input = {0};
    Body body = {0};
    Buffer earlier = {0};
    Submission submission = {0};
    Result result = {0};
    bool wants_table = strcmp(request->format, "csv") == 0;

    params->read.borrows = true;
    bool ok = output_check(request, error) &&
              input_file_open(&input, request->file, request->limits.bytes, error);
    ProgressBar bar;
    progress_bar_start(&bar, task);
    ok = ok && body_open(&body, input.bytes, NULL, &request->limits, task) &&
         params_take_body(params, &body, error) && refuse_source(params, error) &&
         load_previous(params, &earlier, error) &&
         submission_check(&submission, body.data, params, &request->limits, task);
    /* The text is often larger than its numbers, so it goes unless it is needed again. */
    if (!output_needs_data(request) && !submission.table.points.borrowed) {
        body_free(&body);
        input_file_close(&input);
    }
    ok = ok && submission_run(&submission, params, &result, task) &&
         output_files(request, &(FitOutcome){body.data, &submission.texts, &result}, task);
    progress_bar_stop(&bar);
    ok = ok && (wants_table ? output_table(request, body.data, &result, task)
                            : output_job(request, &submission.texts, &result, started_ms, error));

    result_free(&result);
    submission_free(&submission);
    buffer_free(&earlier);
    body_free(&body);
    input_file_close(&input);
    return ok;
}

static int run_command(Defaults defaults, int argc, char **argv) {
    ClusterRequest request;
    Task task = {0};
    bool ok = cluster_request_read(&request, defaults, argc, argv, &task.error);
    if (ok && request.wants_help) {
        cluster_request_print_help(stdout, defaults);
    } else if (ok) {
        memory_tune_for_one_job();
        encoder_choose(request.encoder);
        task_init(&task, (int)request.threads);
        ok = run(&request, &task);
    }
    params_free(&request.params);
    if (ok)
        return EXIT_SUCCESS;
    output_error(&task.error);
    return task.error.kind == ERROR_PARAMETER ? EXIT_USAGE : EXIT_FAILURE;
}

int fit_command(int argc, char **argv) {
    return run_command(DEFAULTS_V2, argc, argv);
}

int cluster_command(int argc, char **argv) {
    return run_command(DEFAULTS_V1, argc, argv);
}
