/* What a space is fitted on: the extremes of a dataset's columns, and a sample of its rows. */
#pragma once

#include "core/base/dataset.h"
#include "core/base/task.h"
#include "core/space/frequencies.h"

typedef struct {
    const Dataset *data;
    Ranges ranges;            /* over all rows */
    double *missing;          /* a column: how many cells */
    Frequencies *frequencies; /* a column */
    /* Each row is drawn in proportion to its weight, so a small table is here whole, repeats and
     * all. Equal rows are adjacent. The order is random, but follows from the cells alone. */
    Matrix sample;
} Survey;

/* Borrows `data`. Both leave a survey that needs freeing even if they fail. */
bool survey_columns(const Dataset *data, Survey *survey, Task *task);
bool survey_draw_sample(Survey *survey, Task *task);
void survey_free(Survey *survey);

/* The most rows that a sample holds. */
size_t survey_sample_size(size_t cols);

/* Whether the rows are unit vectors or zeros in many dimensions, as embeddings mostly are. */
bool has_unit_rows(const Dataset *data);
