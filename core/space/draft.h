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
    Matrix slots;   /* of the sample, once they are scaled; none is missing */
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

static inline bool has_importance(const Draft *draft, size_t col) {
    return draft->data->features && draft->data->features[col].weighed;
}

static inline void leave_unused(Draft *draft, size_t col) {
    *coding_of(draft, col) = (Coding){.form = FORM_UNUSED};
}

/* forms.c: starts the codebook, with the form that each column's kind gives it. */
bool forms_begin(Draft *draft);
/* Makes a category of a column whose values the survey has counted. */
bool form_levels(Draft *draft, size_t col);
size_t count_form(const Draft *draft, Form form);
/* Puts the sample's cells of a column that are not missing into `values`, and counts them. */
size_t gather_values(const Draft *draft, size_t col);

/* recognize.c: what a table of numbers holds as a whole. */
bool holds_embeddings(const Draft *draft);
bool holds_counts(const Draft *draft);

/* unskew.c */
void take_logarithms(Draft *draft);
void unskew_columns(Draft *draft, bool amounts_only);

/* codes.c: makes categories of the whole numbers that are codes. */
bool find_codes(Draft *draft);

/* weigh.c: weighs each column by what it shares with the others, and settles `categorical`. */
bool weigh_columns(Draft *draft);

/* scaled.c: fits the transform and the donors, and fills `slots`. SCALE_AUTO is replaced by the
 * scale that was chosen. */
bool scale_slots(Draft *draft, Scale *scale);
/* Multiplies in the weights that the user set. */
void apply_importance(Draft *draft);

/* map.c: moves the scaling into the codebook, and starts a map to at most so many main axes. */
bool project_slots(Draft *draft, size_t most_axes, size_t whitening_rounds);
