/* A bounded cache of finished jobs' results and of named models, opened and ready, with their
 * search indexes. A stored blob never changes, so nothing here can go stale. Any thread may call
 * these. */
#pragma once

#include "api/model/model.h"
#include "server/base/spool.h"
#include "server/store/store.h"

typedef struct Results Results;

/* Each takes more work to make ready than the one before, but for the last, which is the only
 * need for a blob that holds a model. */
typedef enum { NEED_LABELS, NEED_WHOLE, NEED_MODEL, NEED_MODEL_FILE } Need;

/* A result on loan. A zeroed one may be given back. */
typedef struct {
    const Result *result;
    const SavedModel *model; /* prepared; with the last two needs */
    struct Cached *cached;   /* private */
} Loan;

/* Holds about `capacity` bytes, but always the result that was used last. */
Results *results_open(Store *store, const char *folder, size_t capacity, Error *error);
void results_close(Results *results);

/* Takes over the bytes of a result that is being stored, to save reading them back, and lends them
 * out unopened. On failure the spool is still the caller's. */
bool results_adopt(Results *results, Id blob, Spool *stored, Loan *loan, Error *error);

/* Never waits: false if the result is not ready for this need. */
bool results_borrow_if_ready(Results *results, const Blob *blob, Need need, Loan *loan);

/* Loads and prepares what is missing. */
bool results_borrow(Results *results, const Blob *blob, Need need, Loan *loan, Task *task);

void results_give_back(Results *results, Loan *loan);

/* Drops a result as soon as nobody has it on loan. */
void results_forget(Results *results, Id blob);

/* Drops all that is not on loan, for when memory is short. */
void results_drop_idle(Results *results);

/* Drops the results that have not been used for some minutes, and tells the bytes still held. */
size_t results_trim(Results *results);
