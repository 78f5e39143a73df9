/* A model with all that turns a user's rows into its input and its labels into names, and the file
 * that holds one (docs/models.md). */
#pragma once

#include "api/result/result.h"
#include "core/model/predict.h"

/* Never changed once made, so many threads may use it at once. It must stay where it is, but a copy
 * may be used as long as it lives. A zeroed one may be freed. */
typedef struct {
    Model model;
    Schema schema;
    Embedder embedder;
    TextList columns;             /* the names of the model's columns */
    TextList names, branch_names; /* a cluster and a branch; perhaps none */
    Predictor *predictor;         /* once prepared */
} SavedModel;

/* The model of a result that was opened whole, from which it borrows. */
bool saved_model_of(SavedModel *saved, const Result *result, Task *task);

/* A copy, not to be freed, under the names that a view of that result has at its own cut. */
SavedModel saved_model_renamed(const SavedModel *saved, const Result *view);

bool saved_model_write(Sink *sink, const SavedModel *saved, Error *error);

/* The same for the model of a whole result. */
bool result_model_write(Sink *sink, const Result *result, Task *task);

/* Whether the bytes start as a model file does. */
bool is_model_file(Bytes bytes);

/* Trusts nothing in the bytes, and fails with `invalid_model` or `unknown_model_version`. The model
 * borrows them, and they must be aligned as by malloc or mmap. */
bool saved_model_open(SavedModel *saved, Bytes bytes, Task *task);

/* Builds `predictor`. */
bool saved_model_prepare(SavedModel *saved, Task *task);

/* The bytes that it holds beside those that it borrows. */
size_t saved_model_memory(const SavedModel *saved);

void saved_model_free(SavedModel *saved);
