/* What `kith fit` prints and writes. */
#pragma once

#include "api/submission.h"
#include "server/cli/request.h"

/* Whether the files asked for can be written, so that a long job does not end in a typing error. */
bool output_check(const ClusterRequest *request, Error *error);

/* Whether any output reads the table's `data` again. */
bool output_needs_data(const ClusterRequest *request);

typedef struct {
    Bytes data; /* empty unless it is needed */
    const JobTexts *texts;
    const Result *result;
} FitOutcome;

/* The plot and the other files that were asked for. */
bool output_files(const ClusterRequest *request, const FitOutcome *outcome, Task *task);

bool output_job(const ClusterRequest *request, const JobTexts *texts, const Result *result,
                int64_t started_ms, Error *error);

/* The user's table with its clusters. Warnings, which it has no place for, go to standard error. */
bool output_table(const ClusterRequest *request, Bytes data, const Result *result, Task *task);

/* A line each on standard error. */
void output_warnings(const Warnings *warnings);
void output_error(const Error *error);
