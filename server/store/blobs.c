#include "server/store/blobs.h"

#include <zlib.h>

#include "core/base/memory.h"
#include "server/base/outage.h"

enum { CHUNK_BYTES = 1 << 20, CHUNKS_PER_DELETE = 16, BLOBS_PER_SWEEP = 512 };

/* A writer that adds no chunk for this long is taken for dead. An expiry of 0 is final. */
static const int64_t WRITER_PATIENCE_US = 600LL * 1000000;

static size_t last_chunk(const Blob *blob) {
    return blob->size ? (blob->size - 1) / CHUNK_BYTES : 0;
}

static int64_t checksum(SqlValue chunk) {
    return (int64_t)crc32_z(0, (const unsigned char *)chunk.bytes, chunk.size);
}

static bool add_chunk(Transaction *transaction, const Blob *blob, Bytes bytes, size_t number,
                      Error *error) {
    Bytes rest = bytes_after(bytes, number * CHUNK_BYTES);
    SqlValue chunk = sql_bytes(rest.data, size_min(rest.size, CHUNK_BYTES));
    SqlQuery add = QUERY("INSERT INTO chunks VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING",
                         sql_text(blob->id.text), sql_integer((int64_t)number), chunk,
                         sql_integer(checksum(chunk)));
    return sql_run(transaction, &add, error);
}

static bool check_not_swept(const SqlQuery *query, Error *error) {
    return query->rows == 1 || FAIL_STORE(error, "A blob expired while it was being written.");
}

static bool stage_chunk(Sql *sql, const Blob *blob, Bytes bytes, size_t number, Error *error) {
    SqlQuery keep = QUERY(number == 0 ? "INSERT INTO loose_blobs VALUES ($1, now_us() + $2)"
                                        " ON CONFLICT (id) DO UPDATE SET expires_at = now_us() + $2"
                                        " WHERE loose_blobs.expires_at > 0"
                                      : "UPDATE loose_blobs SET expires_at = now_us() + $2"
                                        " WHERE id = $1 AND expires_at > 0",
                          sql_text(blob->id.text), sql_integer(WRITER_PATIENCE_US));
    Transaction *transaction = sql_begin(sql, error);
    bool ok = transaction && sql_run(transaction, &keep, error) && check_not_swept(&keep, error) &&
              add_chunk(transaction, blob, bytes, number, error);
    return sql_end(transaction, ok, error);
}

bool blob_stage(Sql *sql, const Blob *blob, Bytes bytes, const atomic_bool *canceled,
                Error *error) {
    bool ok = sql_has_room(sql, bytes.size, error);
    for (size_t number = 0; ok && number < last_chunk(blob); number++)
        ok = *canceled ? FAIL(error, ERROR_CANCELED, "canceled", "The job was canceled.")
                       : stage_chunk(sql, blob, bytes, number, error);
    return ok;
}

bool blob_attach(Transaction *transaction, const Blob *blob, Bytes bytes, Error *error) {
    SqlQuery take =
        QUERY("DELETE FROM loose_blobs WHERE id = $1 AND expires_at > 0", sql_text(blob->id.text));
    return (last_chunk(blob) == 0 ||
            (sql_run(transaction, &take, error) && check_not_swept(&take, error))) &&
           add_chunk(transaction, blob, bytes, last_chunk(blob), error);
}

void blob_abandon(Sql *sql, const Blob *blob) {
    SqlQuery expire =
        QUERY("UPDATE loose_blobs SET expires_at = 0 WHERE id = $1", sql_text(blob->id.text));
    if (last_chunk(blob) > 0)
        sql_write(sql, &expire, &(Error){0});
}

typedef struct {
    SinkDrain *drain;
    void *context;
    size_t expected; /* the size of the next chunk */
} Destination;

static bool pass_chunk(void *context, const SqlValue *columns, Error *error) {
    const Destination *destination = context;
    bool has_checksum = columns[1].type == SQL_INTEGER;
    if (columns[0].size != destination->expected ||
        (has_checksum && columns[1].integer != checksum(columns[0])))
        return FAIL(error, ERROR_INTERNAL, "damaged_data",
                    "The stored bytes are not those that were written, so the store is damaged. "
                    "Send the data again, and tell the operator.");
    return destination->drain(destination->context, columns[0].bytes, columns[0].size, error);
}

bool blob_read(Sql *sql, const Blob *blob, SinkDrain *drain, void *context, Error *error) {
    for (size_t number = 0; number <= last_chunk(blob); number++) {
        Destination destination = {drain, context,
                                   size_min(blob->size - number * CHUNK_BYTES, CHUNK_BYTES)};
        SqlQuery read =
            QUERY("SELECT bytes, checksum FROM chunks WHERE blob_id = $1 AND number = $2",
                  sql_text(blob->id.text), sql_integer((int64_t)number));
        read.read = pass_chunk;
        read.context = &destination;
        if (!sql_read(sql, &read, error))
            return false;
        if (read.rows == 0)
            return FAIL(error, ERROR_NOT_FOUND, "job_not_found",
                        "The job was deleted while its data was being read.");
    }
    return true;
}

bool blob_release(Transaction *transaction, const Blob *blob, Error *error) {
    SqlQuery release = QUERY("INSERT INTO loose_blobs VALUES ($1, 0)"
                             " ON CONFLICT (id) DO UPDATE SET expires_at = 0",
                             sql_text(blob->id.text));
    return id_is_empty(blob->id) || sql_run(transaction, &release, error);
}

/* Holding the loose row makes a release that is under way wait, or be waited for, so the last of
 * the jobs that share a blob always leaves it to be removed. */
static bool remove_some_chunks(Sql *sql, Id id, bool *is_done, Error *error) {
    SqlQuery hold = QUERY("SELECT 1 FROM loose_blobs WHERE id = $1 FOR UPDATE", sql_text(id.text));
    SqlQuery remove = QUERY("DELETE FROM chunks WHERE blob_id = $1 AND number IN"
                            " (SELECT number FROM chunks WHERE blob_id = $1 LIMIT $2)"
                            " AND NOT EXISTS (SELECT 1 FROM jobs WHERE data_blob = $1)"
                            " AND NOT EXISTS (SELECT 1 FROM jobs WHERE result_blob = $1)"
                            " AND NOT EXISTS (SELECT 1 FROM models WHERE model_blob = $1)",
                            sql_text(id.text), sql_integer(CHUNKS_PER_DELETE));
    SqlQuery forget = QUERY("DELETE FROM loose_blobs WHERE id = $1", sql_text(id.text));
    Transaction *transaction = sql_begin(sql, error);
    bool ok = transaction && sql_run(transaction, &hold, error) &&
              (hold.rows == 0 || sql_run(transaction, &remove, error));
    *is_done = remove.rows < CHUNKS_PER_DELETE;
    ok = ok && (hold.rows == 0 || !*is_done || sql_run(transaction, &forget, error));
    return sql_end(transaction, ok, error);
}

static bool blob_remove(Sql *sql, Id id, Error *error) {
    for (bool is_done = false; !is_done;)
        if (!remove_some_chunks(sql, id, &is_done, error))
            return false;
    return true;
}

typedef struct {
    Id ids[BLOBS_PER_SWEEP];
    size_t count;
} Expired;

static bool note_expired(void *context, const SqlValue *columns, Error *error) {
    (void)error;
    Expired *expired = context;
    expired->ids[expired->count++] = id_parse(columns[0].bytes, columns[0].size);
    return true;
}

bool blobs_sweep(Sql *sql, Error *error) {
    Expired expired = {.count = 0};
    SqlQuery expire = QUERY("UPDATE loose_blobs SET expires_at = 0 WHERE id IN"
                            " (SELECT id FROM loose_blobs WHERE expires_at < now_us()"
                            "  LIMIT $1 FOR UPDATE SKIP LOCKED) RETURNING id",
                            sql_integer(BLOBS_PER_SWEEP));
    expire.read = note_expired;
    expire.context = &expired;
    bool ok = sql_write(sql, &expire, error);
    for (size_t i = 0; ok && i < expired.count; i++)
        ok = blob_remove(sql, expired.ids[i], error);
    return ok;
}

bool blobs_expire_all(Sql *sql, Error *error) {
    return sql_write(sql, &(SqlQuery){.text = "UPDATE loose_blobs SET expires_at = 0"}, error);
}
