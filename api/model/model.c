#include "api/model/model.h"

#include "core/methods/model.h"

bool saved_model_of(SavedModel *saved, const Result *result, Task *task) {
    *saved = (SavedModel){.schema = result->schema,
                          .embedder = result->embedder,
                          .columns = result->columns,
                          .names = result->names,
                          .branch_names = result->branch_names};
    return model_of(&result->clustering, &result->values, &saved->model, task);
}

SavedModel saved_model_renamed(const SavedModel *saved, const Result *view) {
    SavedModel copy = *saved;
    copy.names = view->names;
    copy.branch_names = view->branch_names;
    return copy;
}

bool saved_model_prepare(SavedModel *saved, Task *task) {
    if (!saved->predictor)
        saved->predictor = predictor_create(&saved->model, task);
    return saved->predictor != NULL;
}

size_t saved_model_memory(const SavedModel *saved) {
    return (saved->predictor ? predictor_memory(&saved->model) : 0) + model_memory(&saved->model);
}

/* A model that was read from a file owns its schema and nothing else. */
void saved_model_free(SavedModel *saved) {
    predictor_free(saved->predictor);
    if (saved->model.borrowed)
        schema_free(&saved->schema);
    model_free(&saved->model);
    *saved = (SavedModel){0};
}
