/* What `previous` stands for, and the steps of a job that goes on from it (docs/models.md). */
#pragma once

#include "api/model/model.h"
#include "api/params.h"
#include "core/methods/refit.h"

/* Writes the model, and with it the ids and numbers of the rows of the job that made it. `job` is
 * NULL if that is gone, and may have been opened for its labels alone. */
bool previous_write(Sink *sink, const SavedModel *model, const Result *job, Error *error);

typedef struct {
    SavedModel saved;
    TextList ids;     /* of the earlier rows; perhaps none */
    int32_t *numbers; /* an id: its cluster's number, LABEL_NOISE or NUMBER_SKIPPED */
    Refit refit;      /* once it has clustered */
    Buffer bytes;     /* private */
} Previous;

enum { NUMBER_SKIPPED = -2 };

/* Copies what previous_write wrote, or a model file, and trusts nothing in it. NULL on failure. */
Previous *previous_open(Bytes bytes, Task *task);
void previous_free(Previous *previous);

/* Reads a table into the earlier columns. Warns of options that the earlier space overrules. */
bool previous_read_table(const Previous *previous, Table *table, Bytes data,
                         const ReadOptions *read, const Options *options, const Limits *limits,
                         Task *task);

bool previous_cluster(Previous *previous, const Dataset *data, const Options *options,
                      Clustering *clustering, Task *task);

/* Gives the clusters that were kept their earlier names, and no other cluster one of those. */
bool previous_keep_names(const Previous *previous, Result *result, Error *error);

/* The bytes that it holds and that refitting adds. 0 for NULL. */
size_t previous_memory(const Previous *previous, size_t rows, const Options *options);

static inline const Embedder *previous_embedder(const Previous *previous) {
    return previous ? &previous->saved.embedder : NULL;
}
