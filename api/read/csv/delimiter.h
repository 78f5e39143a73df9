/* Finds the character that parts the cells of a text table. */
#pragma once

#include "api/read/csv/sample.h"
#include "core/base/task.h"

/* Sets the reader's delimiter. The sample is room to work in. */
bool delimiter_detect(CsvReader *reader, CsvSample *sample, size_t most_cells, Task *task);
