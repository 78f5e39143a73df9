#include "api/write/prediction.h"

#include <math.h>

#include "api/model/summary.h"
#include "api/param_table.h"
#include "api/read/text/unicode.h"
#include "api/write/labels.h"
#include "api/write/summary.h"
#include "api/write/text.h"

enum { COLUMNS_IN_WARNING = 3, DRIFT_COLUMNS_MAX = 100 };

bool prediction_takes(const char *parameter) {
    const Param *param = param_named(parameter);
    return param &&
           (strcmp(parameter, "clusters") == 0 ||
            (param->topic == TOPIC_READING &&
             !text_among(bytes_of(parameter),
                         "columns|ignore|categorical|features|text|weight|importance|input")));
}

bool prediction_check(const Params *params, Error *error) {
    for (size_t i = 0; i < PARAMS_COUNT; i++)
        if (params->given[i] && !prediction_takes(PARAMS[i].name))
            return FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", PARAMS[i].name,
                                  "`%s` cannot be set for a prediction, which uses the model's own "
                                  "columns and settings. Leave it out, or run a new job with it.",
                                  PARAMS[i].name);
    return true;
}

bool labeled_read(Labeled *labeled, const SavedModel *model, Bytes data, const Params *params,
                  const Limits *limits, DriftCounts *counts, Task *task) {
    size_t clusters = params->options.clusters;
    *labeled =
        (Labeled){.model = model, .clusters = clusters == model->model.clusters ? 0 : clusters};
    const Dataset *rows = &labeled->table.points;
    return table_read_like(&labeled->table, data, &model->schema, &params->read, limits, task) &&
           text_embed_like(&labeled->table, &model->embedder, task) &&
           model_predict(model->predictor, rows, clusters, &labeled->prediction, task) &&
           drift_count(&model->model.drift, rows, prediction_outside(&labeled->prediction), counts,
                       task);
}

void labeled_free(Labeled *labeled) {
    table_free(&labeled->table);
    prediction_free(&labeled->prediction);
}

RowLabels labeled_rows(const Labeled *labeled) {
    return (RowLabels){.rows = labeled->table.rows,
                       .skipped = labeled->table.skipped,
                       .labels = labeled->prediction.labels,
                       .confidence = labeled->prediction.confidence,
                       .numbers = labeled->clusters ? NULL : labeled->model->model.numbers};
}

static Bytes moved_name(const SavedModel *model, const Drift *drift, size_t i) {
    return text_list_bytes(&model->columns, drift->moved[i].column);
}

static void warn_of_drift(const SavedModel *model, const Drift *drift, Warnings *warnings) {
    char columns[ERROR_DETAIL_SIZE / 2] = "";
    size_t shown = size_min(drift->moved_count, COLUMNS_IN_WARNING), used = 0;
    for (size_t i = 0; i < shown && used < sizeof columns; i++)
        used += (size_t)snprintf(columns + used, sizeof columns - used, "%s\"%s\"%s",
                                 i ? ", " : " Moved: ", excerpt(moved_name(model, drift, i)).text,
                                 i + 1 < shown                ? ""
                                 : shown < drift->moved_count ? " and more."
                                                              : ".");
    warnings_add(
        warnings, "strong_drift",
        "These rows differ strongly from those that the model was fitted on, and %.0f%% lie "
        "outside them.%s Check the columns and their units, or fit again.",
        100 * drift->outside, columns);
}

/* The columns of the dataset that stem from one column of the user's are named once. */
static void merge_moved(const SavedModel *model, Drift *drift) {
    size_t kept = 0;
    for (size_t i = 0; i < drift->moved_count; i++) {
        size_t earlier = 0;
        while (earlier < kept &&
               !bytes_equal(moved_name(model, drift, earlier), moved_name(model, drift, i)))
            earlier++;
        if (earlier == kept && kept < DRIFT_COLUMNS_MAX)
            drift->moved[kept++] = drift->moved[i];
    }
    drift->moved_count = kept;
}

bool drift_report(const SavedModel *model, const DriftCounts *counts, Drift *drift, Task *task) {
    if (!drift_judge(&model->model.drift, counts, drift, &task->error))
        return false;
    merge_moved(model, drift);
    if (drift->verdict == DRIFT_STRONG)
        warn_of_drift(model, drift, &task->warnings);
    return true;
}

const char *drift_verdict_name(DriftVerdict verdict) {
    return (const char *[]){"none", "some", "strong"}[verdict];
}

/* An object, or null if there were too few rows. */
static void drift_write(Sink *sink, const SavedModel *model, const Drift *drift) {
    if (!drift->measured) {
        sink_text(sink, "null");
        return;
    }
    sink_format(sink, "{\"verdict\":\"%s\",\"outside\":", drift_verdict_name(drift->verdict));
    sink_fraction(sink, drift->outside);
    sink_text(sink, ",\"columns\":[");
    for (size_t i = 0; i < drift->moved_count; i++) {
        sink_comma(sink, i);
        sink_json_bytes(sink, moved_name(model, drift, i));
    }
    sink_text(sink, "],\"shifts\":[");
    for (size_t i = 0; i < drift->moved_count; i++) {
        sink_comma(sink, i);
        sink_fraction(sink, fmin(drift->moved[i].shift, 1));
    }
    sink_text(sink, "]}");
}

bool prediction_end_write(Sink *sink, const SavedModel *model, size_t clusters,
                          const TruthScores *truth, const Drift *drift, Task *task) {
    if (!model_names_write(sink, model, clusters, &task->error))
        return false;
    scores_write(sink, truth);
    sink_json_key(sink, "drift");
    drift_write(sink, model, drift);
    sink_json_key(sink, "warnings");
    warnings_write(sink, &task->warnings);
    sink_text(sink, "}\n");
    return true;
}

bool prediction_write(Sink *sink, const Labeled *labeled, const Drift *drift, Task *task) {
    RowLabels rows = labeled_rows(labeled);
    TruthScores truth;
    if (!truth_score(&labeled->table, rows.labels, &truth, task))
        return false;
    sink_char(sink, '{');
    label_members_write(sink, &rows, &labeled->table.ids);
    return prediction_end_write(sink, labeled->model, labeled->clusters, &truth, drift, task);
}
