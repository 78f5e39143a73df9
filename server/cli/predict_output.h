/* Gathers the answers to the pieces of a file into one JSON object, in temporary files. */
#pragma once

#include "api/write/prediction.h"
#include "core/base/dictionary.h"
#include "server/base/spool.h"

typedef enum { ARRAY_LABELS, ARRAY_CONFIDENCE, ARRAY_IDS, ARRAY_KINDS } ArrayKind;

typedef struct {
    Spool arrays[ARRAY_KINDS]; /* the items of each, without brackets */
    Dictionary classes;        /* with `truth`, as are these two */
    Buffer truth, labels;
} Gathered;

Gathered gathered_start(void);
bool gathered_add(Gathered *gathered, const Labeled *labeled, Error *error);

/* What prediction_write gives for the whole file. */
bool gathered_write(Sink *sink, Gathered *gathered, const SavedModel *model, size_t clusters,
                    const Drift *drift, Task *task);
void gathered_free(Gathered *gathered);
