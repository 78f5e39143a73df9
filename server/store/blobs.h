/* Uploads and results, stored in chunks, so that no size is too much for a field and no write holds
 * the database for long.
 *
 * A blob that no job is known to need is "loose": one that is still being written, or one whose job
 * was deleted. Sweeping removes those that have expired, so a crash at any point leaks nothing. */
#pragma once

#include <stdatomic.h>

#include "api/read/bytes.h"
#include "api/write/sink.h"
#include "server/base/id.h"
#include "server/store/sql.h"

typedef struct {
    Id id;
    size_t size;
} Blob;

static inline Blob blob_new(size_t size) {
    return (Blob){id_in_order(), size};
}

/* Writing takes two steps. blob_stage stores all but the last chunk, and gives up once `canceled`
 * is set. blob_attach adds the last in the transaction that gives the blob to a job, so a small
 * blob costs no commit of its own. If either fails, or that transaction does, begin again or
 * call blob_abandon. */
bool blob_stage(Sql *sql, const Blob *blob, Bytes bytes, const atomic_bool *canceled, Error *error);
bool blob_attach(Transaction *transaction, const Blob *blob, Bytes bytes, Error *error);
void blob_abandon(Sql *sql, const Blob *blob);

/* Fails with `damaged_data` at a chunk that has changed since it was written. */
bool blob_read(Sql *sql, const Blob *blob, SinkDrain *drain, void *context, Error *error);

/* Lets go of a blob in the transaction that deletes its job. It stays if another job shares it. */
bool blob_release(Transaction *transaction, const Blob *blob, Error *error);

/* Removes some of the loose blobs that have expired. */
bool blobs_sweep(Sql *sql, Error *error);

/* For a daemon that knows that nobody else is writing. */
bool blobs_expire_all(Sql *sql, Error *error);
