/* One page of HTML that says what a job found. It has no script and loads nothing. */
#pragma once

#include "api/write/job.h"
#include "api/write/rows.h"

#define REPORT_MEDIA_TYPE "text/html; charset=utf-8"
#define REPORT_SECURITY_POLICY "default-src 'none'; style-src 'unsafe-inline'; img-src data:"

typedef struct {
    const char *title;     /* may be NULL */
    const JobTexts *texts; /* of the job */
    const Upload *upload;  /* may be NULL, which leaves out the columns that were not clustered */
} ReportSource;

/* Needs RESULT_WHOLE, at any cut. Fails before its first byte, if at all. */
bool report_write(Sink *sink, const Result *result, ReportSource source, Task *task);
