/* Clustering, predicting and scoring in one line each. All fail the test on an error. */
#pragma once

#include "core/methods/cluster.h"
#include "tests/unit/support/test.h"

Clustering fit_on_threads(const Matrix *rows, Options options, int threads);

static inline Clustering fit(const Matrix *rows, Options options) {
    return fit_on_threads(rows, options, 1);
}

/* The error of a clustering that has to fail. */
Error fit_refusal(const Matrix *rows, Options options);

typedef struct {
    int32_t *labels;
    float *confidence;
} Predicted;

/* By the model of a clustering of the `fitted` rows. */
Predicted predicted_for(const Clustering *clustering, const Matrix *fitted, const Matrix *rows);
void predicted_free(Predicted *predicted);

double ari_against(const LabeledSet *dataset, const int32_t *labels);

/* Deals every fifth row to `held_out` and the rest to `fitted`, and frees `all`. */
void dataset_split(LabeledSet all, LabeledSet *fitted, LabeledSet *held_out);
