/* The parts of the job document that describe its data and its outcome. Each is one line of JSON
 * that the caller frees, or NULL with the error set. */
#pragma once

#include "api/model/previous.h"
#include "api/read/table.h"
#include "api/result/result.h"
#include "api/truth.h"
#include "api/write/sink.h"

/* With the table's `clustering`, once there is one, it says how each column was prepared. */
char *input_text(const Table *table, const Clustering *clustering, Error *error);

/* The timings are the task's. `previous` is NULL unless it has made the result. */
char *summary_text(const Result *result, const Previous *previous, const TruthScores *truth,
                   Task *task);

char *warnings_text(const Warnings *warnings, Error *error);

/* Pieces that the answer to a prediction shares. The scores are a member after a comma, if any. */
void scores_write(Sink *sink, const TruthScores *truth);
void warnings_write(Sink *sink, const Warnings *warnings);
