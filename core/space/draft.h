/* A space while it is fitted. fit.c lists the steps, and each has a file here. */
#pragma once

#include "core/space/space.h"
#include "core/space/survey.h"

typedef struct {
    const Dataset *data;
    Options *used;
    Survey survey;
    Space *space;
    Task *task;
    Error *error;
    double *values; /* scratch, one a row of the sample */
} Draft;

static inline double sample_at(const Draft *draft, size_t row, size_t col) {
    return matrix_row(&draft->survey.sample, row)[col];
}

static inline Coding *coding_of(const Draft *draft, size_t col) {
    return &draft->space->book.columns[col];
}

static inline bool draft_varies(const Draft *draft, size_t col) {
    return draft->survey.ranges.highest[col] > draft->survey.ranges.lowest[col];
}

/* forms.c: each of the three gives a column its form, and the first also starts the codebook. */
bool forms_begin(Draft *draft);
bool form_levels(Draft *draft, size_t col, size_t most_slots);
void form_logarithm(Draft *draft, size_t col);
/* Puts the sample's cells of a column that are not missing into `values`, and counts them. */
size_t gather_values(const Draft *draft, size_t col);
/* Counts the slots, and creates `slots` from the sample. */
bool encode_sample(Draft *draft, Matrix *slots);

/* scaled.c: the space for a scale that the user named. */
bool fit_named_scale(Draft *draft);
