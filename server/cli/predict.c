#include "server/cli/predict.h"

#include "api/text/shelf.h"
#include "server/cli/output.h"
#include "server/cli/predict_output.h"
#include "server/cli/predict_pieces.h"
#include "server/cli/predict_request.h"
#include "server/cli/usage.h"

typedef struct {
    ClusterRequest *request;
    const SavedModel *model;
    bool wants_table;
    Pieces pieces;
    DriftCounts counts;
    Gathered gathered;
    Warnings warnings;
    Sink out;
} Run;

/* A piece counts its own lines, so an error must be moved to the file's. */
static void shift_line(Error *error, size_t offset) {
    char place[32], detail[ERROR_DETAIL_SIZE];
    int length = snprintf(place, sizeof place, "ine %zu", error->line);
    memcpy(detail, error->detail, sizeof detail);
    const char *at = strstr(detail, place);
    if (offset == 0 || error->line == 0 || !at)
        return;
    error_set(error, error->kind, error->code, "%.*sine %zu%s", (int)(at - detail), detail,
              error->line + offset, at + length);
}

/* Each kind of warning is kept once, from the first piece that has it. */
static void keep_warnings(Run *run, Warnings *fresh) {
    const Pieces *pieces = &run->pieces;
    size_t before = run->warnings.count;
    for (const Warning *warning = fresh->items; warning < fresh->items + fresh->count; warning++) {
        bool is_known = false;
        for (size_t i = 0; i < before; i++)
            is_known |= strcmp(run->warnings.items[i].code, warning->code) == 0;
        if (pieces->index == 0 && pieces->is_last)
            warnings_add(&run->warnings, warning->code, "%s", warning->detail);
        else if (!is_known)
            warnings_add(&run->warnings, warning->code,
                         "%s That is in the piece of the file after line %zu, which counts its own "
                         "lines; later pieces may have more.",
                         warning->detail, pieces->line_offset);
    }
    fresh->count = 0;
}

static bool write_rows(Run *run, Bytes data, const Params *params, const Labeled *labeled,
                       Task *task) {
    RowLabels rows = labeled_rows(labeled);
    rows.continues = run->pieces.index > 0;
    rows.is_verbatim = strcmp(run->request->escape, "false") == 0;
    return labeled_csv_write(&run->out, data, &params->read, &run->request->limits, &rows, task) &&
           sink_finish(&run->out, &task->error);
}

static bool label_piece(Run *run, Task *task) {
    const Limits *limits = &run->request->limits;
    Error *error = &task->error;
    Params *given = &run->request->params;
    Body body = {0};
    Labeled labeled = {0};
    bool ok = body_open(&body, run->pieces.bytes, NULL, limits, task) &&
              params_take_body(given, &body, error) && prediction_check(given, error);
    Params params = *given;
    if (body.names.count == 0)
        params.read = run->pieces.options;
    ok = ok && labeled_read(&labeled, run->model, body.data, &params, limits, &run->counts, task) &&
         (run->wants_table ? write_rows(run, body.data, &params, &labeled, task)
                           : gathered_add(&run->gathered, &labeled, error));
    if (!ok)
        shift_line(error, run->pieces.line_offset);
    keep_warnings(run, &task->warnings);
    labeled_free(&labeled);
    body_free(&body);
    return ok;
}

/* A table has no place for warnings, so they go to standard error. */
static bool conclude(Run *run, Task *task) {
    Drift drift;
    task->warnings = run->warnings;
    bool ok = drift_report(run->model, &run->counts, &drift, task);
    if (ok && run->wants_table)
        output_warnings(&task->warnings);
    else if (ok)
        ok = gathered_write(&run->out, &run->gathered, run->model,
                            run->request->params.options.clusters, &drift, task) &&
             sink_finish(&run->out, &task->error);
    free(drift.moved);
    return ok;
}

static bool label_file(ClusterRequest *request, const SavedModel *model, Task *task) {
    Run run = {.request = request,
               .model = model,
               .wants_table = strcmp(request->format, "csv") == 0,
               .gathered = gathered_start()};
    sink_open_file(&run.out, stdout);
    /* Pieces of JSON Lines need not have the same columns, which one table must. */
    bool ok = pieces_open(&run.pieces, request->file, &request->params.read, &request->limits,
                          !run.wants_table, task) &&
              label_piece(&run, task);
    while (ok && !run.pieces.is_last)
        ok = pieces_next(&run.pieces, &task->error) && label_piece(&run, task);
    ok = ok && conclude(&run, task);
    pieces_close(&run.pieces);
    drift_counts_free(&run.counts);
    gathered_free(&run.gathered);
    return ok;
}

static bool run_prediction(ClusterRequest *request, const char *path, Task *task) {
    InputFile file = {0};
    SavedModel model = {0};
    encoder_choose(request->encoder);
    task_init(task, (int)request->threads);
    bool ok = input_file_open(&file, path, DEFAULT_LIMITS.bytes, &task->error) &&
              saved_model_open(&model, file.bytes, task) && saved_model_prepare(&model, task) &&
              label_file(request, &model, task);
    saved_model_free(&model);
    input_file_close(&file);
    return ok;
}

int predict_command(int argc, char **argv) {
    ClusterRequest request;
    const char *model = NULL;
    Task task = {0};
    bool ok = predict_request_read(&request, &model, argc, argv, &task.error);
    if (ok && request.wants_help)
        predict_request_print_help(stdout);
    else if (ok)
        ok = run_prediction(&request, model, &task);
    params_free(&request.params);
    if (ok)
        return EXIT_SUCCESS;
    output_error(&task.error);
    return task.error.kind == ERROR_PARAMETER ? EXIT_USAGE : EXIT_FAILURE;
}
