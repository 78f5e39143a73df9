/* Labels for new rows, and how far to trust them.
 *
 * A row's confidence is that of the fitted rows around it, so it means the same for both. It is no
 * more than its label's share of their vote, and falls with the square of the distance once the row
 * lies farther out than fitted rows do. */
#pragma once

#include "core/model/model.h"

enum { NOISE_LABEL = -1 };

/* Holds the search index. It borrows its model, and many threads may use it at once. */
typedef struct Predictor Predictor;

Predictor *predictor_create(const Model *model, Task *task);
void predictor_free(Predictor *predictor);

/* The bytes that a predictor holds, beside its model. */
size_t predictor_memory(const Model *model);

/* One of each a row. */
typedef struct {
    size_t rows;
    int32_t *labels; /* as in a Clustering: dense, or -1 for noise */
    float *confidence;
    float *remoteness; /* up to 1 for a row that lies among the fitted ones */
} Prediction;

void prediction_free(Prediction *prediction);

/* A row of more remoteness than this lies outside the fitted data. */
#define OUTSIDE_REMOTENESS 1.5F

size_t prediction_outside(const Prediction *prediction);

/* What a row's confidence is multiplied by for the cells that it lacks. */
static inline float row_coverage(const Space *space, const Dataset *data, size_t row) {
    return space && space->book.cols > 0 ? (float)space_coverage(space, data, row) : 1;
}

/* For rows in the user's units, at a cut of the tree; 0 is the model's own. On failure the
 * prediction is empty. */
bool model_predict(const Predictor *predictor, const Dataset *data, size_t clusters,
                   Prediction *prediction, Task *task);

/* For points of the model's space, at its own cut. None is called noise. */
bool model_place(const Predictor *predictor, const Matrix *points, Prediction *prediction,
                 Task *task);

/* Sets the model's `reach` from some of the rows that it was fitted on, each with its own landmark
 * left out, and tells the share of them that would then lie outside. */
bool model_calibrate(Model *model, const Dataset *data, double *outside, Task *task);
