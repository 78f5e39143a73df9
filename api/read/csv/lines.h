/* A file of one text a line, whose commas, quotes and number signs are all part of the texts. */
#pragma once

#include "api/read/csv/sample.h"
#include "api/read/source.h"

/* `sample` holds the first records, split at the delimiter that fits them best. */
bool looks_like_lines(const Source *source, const CsvSample *sample);

/* Opens the source's text as a table of one column. */
bool lines_open(Source *source);
