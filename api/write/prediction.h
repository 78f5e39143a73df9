/* New rows, labelled by a model, as JSON or as the user's own table. */
#pragma once

#include "api/model/model.h"
#include "api/params.h"
#include "api/truth.h"
#include "api/write/labeled_csv.h"

/* A prediction takes `clusters`, and the parameters that say how to read rows but not those that
 * choose columns. */
bool prediction_takes(const char *parameter);
bool prediction_check(const Params *params, Error *error);

/* A zeroed one may be freed. */
typedef struct {
    const SavedModel *model;
    size_t clusters; /* the cut; 0 for the model's own */
    Table table;
    Prediction prediction;
} Labeled;

/* Reads and labels a Body's `data` with a prepared model, and adds its rows to `counts`. */
bool labeled_read(Labeled *labeled, const SavedModel *model, Bytes data, const Params *params,
                  const Limits *limits, DriftCounts *counts, Task *task);
void labeled_free(Labeled *labeled);

/* For labeled_csv_write and the writers of arrays. */
RowLabels labeled_rows(const Labeled *labeled);

/* Judges the rows that were counted, and warns if they have drifted strongly. Free `drift->moved`.
 */
bool drift_report(const SavedModel *model, const DriftCounts *counts, Drift *drift, Task *task);

const char *drift_verdict_name(DriftVerdict verdict);

/* {labels, confidence, ids, names, scores, drift, warnings} */
bool prediction_write(Sink *sink, const Labeled *labeled, const Drift *drift, Task *task);

/* What follows the arrays there, to the end of the object. */
bool prediction_end_write(Sink *sink, const SavedModel *model, size_t clusters,
                          const TruthScores *truth, const Drift *drift, Task *task);
