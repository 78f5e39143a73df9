/* The arrays that have an entry for each row, with null for a skipped one. They can be millions
 * long, so they are written directly. */
#pragma once

#include "api/result/result.h"
#include "api/write/labeled_csv.h"

RowLabels row_labels_of(const Result *result);

void label_array_write(Sink *sink, const RowLabels *labels);

/* By number, with null for one that is retired. */
void names_array_write(Sink *sink, const Result *result);

/* The members "labels", "confidence" and, unless there are none, "ids". */
void label_members_write(Sink *sink, const RowLabels *labels, const TextList *ids);
