/* Fitting a table, and the labels and names of the result. */
#include <math.h>

#include "api/earlier.h"
#include "api/result/user_names.h"
#include "api/write/labels.h"
#include "library/handles.h"

typedef struct {
    const kith_table *table;
    const kith_model *previous;
    kith_result *result;
} Fitting;

static bool fit(kith_call *call, void *context) {
    const Fitting *fitting = context;
    kith_result *result = fitting->result;
    Task *task = &call->task;
    Params params = table_params(fitting->table, &call->params);
    Earlier earlier = {0};
    if (fitting->previous)
        earlier.model = buffer_bytes(&fitting->previous->file);
    Buffer packed = {0};
    Submission submission = {0};
    result->started_ms = job_clock_ms();
    bool ok = earlier_pack(&earlier, &packed, &task->error);
    params.earlier = buffer_bytes(&packed);
    ok = ok &&
         submission_check(&submission, fitting->table->data, &params, &LIBRARY_LIMITS, task) &&
         submission_run(&submission, &params, &result->result, task) &&
         (!params.name || (result->name = strdup(params.name)) || FAIL_MEMORY(&task->error));
    result->finished_ms = job_clock_ms();
    result->texts = submission.texts;
    submission.texts = (JobTexts){0};
    submission_free(&submission);
    buffer_free(&packed);
    return ok;
}

kith_result *kith_fit(kith_call *call, const kith_table *table, const kith_model *previous) {
    Fitting fitting = {table, previous, NULL};
    if (NEW_ZEROED(fitting.result, 1, &call->task.error) && call_run(call, fit, &fitting))
        return fitting.result;
    kith_result_free(fitting.result);
    return NULL;
}

size_t kith_result_rows(const kith_result *result) {
    return result->result.rows;
}

void kith_result_free(kith_result *result) {
    if (!result)
        return;
    result_free(&result->result);
    job_texts_free(&result->texts);
    free(result->name);
    free(result->user_names);
    buffer_free(&result->stored);
    free(result);
}

bool view_of(const kith_result *result, size_t clusters, ResultView *view, Task *task) {
    ViewRequest request = {.clusters = clusters, .user_names = result->user_names};
    return result_view(&result->result, request, view, task);
}

void spread_labels(const RowLabels *from, int32_t *labels, float *confidence) {
    for (size_t row = 0, point = 0; row < from->rows; row++) {
        bool is_skipped = from->skipped && from->skipped[row];
        labels[row] = is_skipped ? KITH_SKIPPED : row_labels_number(from, point);
        if (confidence)
            confidence[row] = is_skipped ? NAN : from->confidence[point];
        point += !is_skipped;
    }
}

typedef struct {
    const kith_result *result;
    size_t clusters;
    int32_t *labels;
    float *confidence;
} Labeling;

static bool fill_labels(kith_call *call, void *context) {
    const Labeling *labeling = context;
    ResultView view;
    if (!view_of(labeling->result, labeling->clusters, &view, &call->task))
        return false;
    RowLabels rows = row_labels_of(&view.result);
    spread_labels(&rows, labeling->labels, labeling->confidence);
    result_view_free(&view);
    return true;
}

bool kith_labels(kith_call *call, const kith_result *result, size_t clusters, int32_t *labels,
                 float *confidence) {
    return call_run(call, fill_labels, &(Labeling){result, clusters, labels, confidence});
}

typedef struct {
    kith_result *result;
    size_t clusters;
    const char *names;
} Naming;

static bool rename_clusters(kith_call *call, void *context) {
    const Naming *naming = context;
    kith_result *result = naming->result;
    Error *error = &call->task.error;
    json_t *changes = json_loads(naming->names, JSON_DECODE_ANY | JSON_REJECT_DUPLICATES, NULL);
    ResultView view = {0};
    char *changed = NULL;
    if (!changes)
        return FAIL(error, ERROR_SYNTAX, "invalid_json",
                    "The names must be JSON such as {\"0\": \"Regulars\"}.");
    if (view_of(result, naming->clusters, &view, &call->task))
        changed =
            user_names_change(result->user_names, &result->result, &view.result, changes, error);
    if (changed) {
        free(result->user_names);
        result->user_names = changed;
    }
    result_view_free(&view);
    json_decref(changes);
    return changed != NULL;
}

bool kith_rename(kith_call *call, kith_result *result, size_t clusters, const char *names) {
    return call_run(call, rename_clusters, &(Naming){result, clusters, names});
}
