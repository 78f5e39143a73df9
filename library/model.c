/* Loading a model, and labelling new rows with it. */
#include "api/write/prediction.h"
#include "library/handles.h"

static bool open_model(kith_call *call, void *context) {
    kith_model *model = context;
    return buffer_check(&model->file, &call->task.error) &&
           saved_model_open(&model->saved, buffer_bytes(&model->file), &call->task) &&
           saved_model_prepare(&model->saved, &call->task);
}

kith_model *kith_model_load(kith_call *call, const void *bytes, size_t size) {
    kith_model *model;
    if (!NEW_ZEROED(model, 1, &call->task.error))
        return NULL;
    buffer_add(&model->file, (Bytes){bytes, size});
    if (call_run(call, open_model, model))
        return model;
    kith_model_free(model);
    return NULL;
}

void kith_model_free(kith_model *model) {
    if (!model)
        return;
    saved_model_free(&model->saved);
    buffer_free(&model->file);
    free(model);
}

typedef struct {
    const SavedModel *model;
    const kith_table *table;
    size_t clusters;
    size_t rows; /* the outcome */
} Predicting;

static bool keep_labels(kith_call *call, const Labeled *labeled) {
    RowLabels rows = labeled_rows(labeled);
    Error *error = &call->task.error;
    if (!NEW(call->labels, rows.rows, error) || !NEW(call->confidence, rows.rows, error))
        return false;
    spread_labels(&rows, call->labels, call->confidence);
    return true;
}

static bool write_outcome(kith_call *call, const Labeled *labeled, const Drift *drift) {
    Task *task = &call->task;
    TruthScores truth;
    Sink sink;
    sink_open_memory(&sink, &call->output);
    sink_format(&sink, "{\"rows\":%zu", labeled->table.rows);
    return truth_score(&labeled->table, labeled->prediction.labels, &truth, task) &&
           prediction_end_write(&sink, labeled->model, labeled->clusters, &truth, drift, task) &&
           sink_finish(&sink, &task->error);
}

static bool predict(kith_call *call, void *context) {
    Predicting *predicting = context;
    Task *task = &call->task;
    Params params = table_params(predicting->table, &call->params);
    params.options.clusters = predicting->clusters;
    Labeled labeled = {0};
    DriftCounts counts = {0};
    Drift drift = {0};
    bool ok = labeled_read(&labeled, predicting->model, predicting->table->data, &params,
                           &LIBRARY_LIMITS, &counts, task) &&
              drift_report(predicting->model, &counts, &drift, task) &&
              keep_labels(call, &labeled) && write_outcome(call, &labeled, &drift);
    predicting->rows = labeled.table.rows;
    free(drift.moved);
    drift_counts_free(&counts);
    labeled_free(&labeled);
    return ok;
}

bool kith_predict(kith_call *call, const kith_model *model, const kith_table *table,
                  size_t clusters, size_t *rows, const int32_t **labels, const float **confidence) {
    Predicting predicting = {&model->saved, table, clusters, 0};
    bool ok = call_run(call, predict, &predicting);
    *rows = ok ? predicting.rows : 0;
    *labels = call->labels;
    *confidence = call->confidence;
    return ok;
}
