#include "api/write/prediction.h"

#include "api/param_table.h"
#include "api/read/text/unicode.h"
#include "api/write/labels.h"
#include "api/write/resources.h"
#include "api/write/summary.h"
#include "core/base/memory.h"

static bool is_allowed(const Param *param) {
    return param->topic == TOPIC_READING &&
           !text_among(bytes_of(param->name), "columns|ignore|categorical");
}

static bool check_params(const Params *params, Error *error) {
    for (size_t i = 0; i < PARAMS_COUNT; i++)
        if (params->given[i] && !is_allowed(&PARAMS[i]))
            return FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", PARAMS[i].name,
                                  "`%s` cannot be set for a prediction, which uses the job's own "
                                  "columns and settings. Leave it out, or run a new job with it.",
                                  PARAMS[i].name);
    return true;
}

bool prediction_write(Sink *sink, const Result *result, const Predictor *predictor, Bytes data,
                      const Params *params, const Limits *limits, Task *task) {
    Table table = {0};
    int32_t *labels = NULL;
    float *confidence = NULL;
    TruthScores truth;
    bool ok =
        check_params(params, &task->error) &&
        table_read_like(&table, data, &result->schema, &params->read, limits, task) &&
        NEW(labels, table.points.rows, &task->error) &&
        NEW(confidence, table.points.rows, &task->error) &&
        predict(predictor, &(Matrix){table.points.rows, table.points.cols, table.points.values},
                labels, confidence, task) &&
        truth_score(&table, labels, &truth, task);
    if (ok) {
        sink_char(sink, '{');
        label_members_write(sink,
                            &(RowLabels){.rows = table.rows,
                                         .skipped = table.skipped,
                                         .labels = labels,
                                         .confidence = confidence},
                            &table.ids);
        scores_write(sink, &truth);
        sink_text(sink, ",\"warnings\":");
        warnings_write(sink, &task->warnings);
        sink_text(sink, "}\n");
    }
    free(labels);
    free(confidence);
    table_free(&table);
    return ok;
}
