/* Named models. Each is private to its owner, and has versions that never change. Nothing expires
 * them. Every call blocks, and any thread may make it. */
#pragma once

#include "server/store/store.h"

enum { MODEL_NAME_MAX = 64 };

/* A version of 0 stands for the latest, or in a deletion for all. */
typedef struct {
    Id owner;
    char name[MODEL_NAME_MAX + 1];
    size_t version;
} ModelKey;

/* A zeroed one may be freed. */
typedef struct {
    ModelKey key;
    int64_t created_us;
    Id job; /* that it was made from; empty for an uploaded file */
    Blob file;
    char *summary; /* JSON */
} StoredModel;

void stored_model_free(StoredModel *model);

/* Stores the file as the next version of `model->key`, for good, and reads it back into `model`,
 * which brings its job and summary. */
bool models_add(Store *store, StoredModel *model, Bytes file, Task *task);

/* These two fail with `model_not_found`. `deleted` sees each version that goes. */
typedef void ModelVisitor(void *context, const StoredModel *model);
bool models_find(Store *store, const ModelKey *key, StoredModel *model, Error *error);
bool models_delete(Store *store, const ModelKey *key, ModelVisitor *deleted, void *context,
                   Error *error);

/* The latest version of each of the owner's models, by name. */
bool models_list(Store *store, Id owner, ModelVisitor *visit, void *context, Error *error);

/* Each version of one model, from the first, without its summary. */
bool models_list_versions(Store *store, const ModelKey *key, ModelVisitor *visit, void *context,
                          Error *error);
