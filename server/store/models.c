#include "server/store/models.h"

#include "core/base/memory.h"

#define MODEL_HEAD " owner, name, version, created_at, job, model_blob, model_size, "
#define MODEL_COLUMNS MODEL_HEAD "summary "
#define OF_KEY " owner = $1 AND name = $2 "

/* Another replica may take the next version first. */
enum { ADD_ATTEMPTS = 64 };

void stored_model_free(StoredModel *model) {
    free(model->summary);
    *model = (StoredModel){0};
}

/* The summary is borrowed. */
static StoredModel model_in(const SqlValue *columns) {
    StoredModel model = {
        .key = {.owner = id_parse(columns[0].bytes, columns[0].size),
                .version = (size_t)columns[2].integer},
        .created_us = columns[3].integer,
        .job = id_parse(columns[4].bytes, columns[4].size),
        .file = {id_parse(columns[5].bytes, columns[5].size), (size_t)columns[6].integer},
        .summary = (char *)columns[7].bytes};
    snprintf(model.key.name, sizeof model.key.name, "%s", columns[1].bytes);
    return model;
}

static bool read_model(void *context, const SqlValue *columns, Error *error) {
    StoredModel *model = context;
    stored_model_free(model);
    *model = model_in(columns);
    model->summary = strdup(model->summary ? model->summary : "{}");
    return model->summary || FAIL_MEMORY(error);
}

typedef struct {
    ModelVisitor *visit;
    void *context;
} Visitor;

static bool visit_model(void *context, const SqlValue *columns, Error *error) {
    (void)error;
    const Visitor *visitor = context;
    StoredModel model = model_in(columns);
    visitor->visit(visitor->context, &model);
    return true;
}

static SqlQuery reading(SqlQuery query, SqlRowReader *read, void *context) {
    query.read = read;
    query.context = context;
    return query;
}

static bool insert(Transaction *transaction, const StoredModel *model, const Blob *file,
                   StoredModel *added, Error *error) {
    SqlQuery add = reading(
        QUERY("INSERT INTO models (" MODEL_COLUMNS ") VALUES ($1, $2,"
              " (SELECT coalesce(max(version), 0) + 1 FROM models WHERE" OF_KEY "),"
              " now_us(), $3, $4, $5, $6) ON CONFLICT DO NOTHING RETURNING" MODEL_COLUMNS,
              sql_text(model->key.owner.text), sql_text(model->key.name), sql_text(model->job.text),
              sql_text(file->id.text), sql_integer((int64_t)file->size), sql_text(model->summary)),
        read_model, added);
    for (int attempt = 0; attempt < ADD_ATTEMPTS && add.rows == 0; attempt++)
        if (!sql_run(transaction, &add, error))
            return false;
    return add.rows > 0 || FAIL(error, ERROR_CONFLICT, "edit_conflict",
                                "Other requests are adding versions of this model. Try again.");
}

bool models_add(Store *store, StoredModel *model, Bytes file, Task *task) {
    Error *error = &task->error;
    Blob blob = blob_new(file.size);
    StoredModel added = {0};
    Transaction *transaction = blob_stage(store->sql, &blob, file, &task->canceled, error)
                                   ? sql_begin(store->sql, error)
                                   : NULL;
    bool ok = transaction && insert(transaction, model, &blob, &added, error) &&
              blob_attach(transaction, &blob, file, error);
    ok = sql_end(transaction, ok, error);
    if (!ok)
        blob_abandon(store->sql, &blob);
    stored_model_free(model);
    *model = added;
    return ok && sql_flush(store->sql, error);
}

static bool check_found(const SqlQuery *query, const ModelKey *key, Error *error) {
    if (query->rows == 0 && key->version > 0)
        return FAIL(
            error, ERROR_NOT_FOUND, "model_not_found",
            "There is no version %zu of a model \"%s\". GET /v2/models lists those of your key.",
            key->version, key->name);
    return query->rows > 0 ||
           FAIL(error, ERROR_NOT_FOUND, "model_not_found",
                "There is no model \"%s\". GET /v2/models lists those of your key.", key->name);
}

static int64_t first_version(const ModelKey *key) {
    return (int64_t)key->version;
}

static int64_t last_version(const ModelKey *key) {
    return key->version ? (int64_t)key->version : INT64_MAX;
}

bool models_find(Store *store, const ModelKey *key, StoredModel *model, Error *error) {
    SqlQuery find = reading(QUERY("SELECT" MODEL_COLUMNS "FROM models WHERE" OF_KEY
                                  "AND version BETWEEN $3 AND $4 ORDER BY version DESC LIMIT 1",
                                  sql_text(key->owner.text), sql_text(key->name),
                                  sql_integer(first_version(key)), sql_integer(last_version(key))),
                            read_model, model);
    return sql_read(store->sql, &find, error) && check_found(&find, key, error);
}

static void keep_version(void *versions, const StoredModel *model) {
    BUFFER_PUSH(versions, *model);
}

bool models_delete(Store *store, const ModelKey *key, ModelVisitor *deleted, void *context,
                   Error *error) {
    Buffer gone = {0};
    Visitor keeper = {keep_version, &gone};
    SqlQuery remove =
        reading(QUERY("DELETE FROM models WHERE" OF_KEY
                      "AND version BETWEEN $3 AND $4 RETURNING" MODEL_HEAD "NULL",
                      sql_text(key->owner.text), sql_text(key->name),
                      sql_integer(first_version(key)), sql_integer(last_version(key))),
                visit_model, &keeper);
    Transaction *transaction = sql_begin(store->sql, error);
    bool ok = transaction && sql_run(transaction, &remove, error) &&
              check_found(&remove, key, error) && buffer_check(&gone, error);
    const StoredModel *versions = BUFFER_ITEMS(&gone, StoredModel);
    for (size_t i = 0; ok && i < BUFFER_COUNT(&gone, StoredModel); i++)
        ok = blob_release(transaction, &versions[i].file, error);
    ok = sql_end(transaction, ok, error) && sql_flush(store->sql, error);
    for (size_t i = 0; ok && i < BUFFER_COUNT(&gone, StoredModel); i++)
        deleted(context, &versions[i]);
    buffer_free(&gone);
    return ok;
}

bool models_list(Store *store, Id owner, ModelVisitor *visit, void *context, Error *error) {
    Visitor visitor = {visit, context};
    SqlQuery list =
        reading(QUERY("SELECT" MODEL_COLUMNS "FROM models WHERE owner = $1 AND (name, version) IN"
                      " (SELECT name, max(version) FROM models WHERE owner = $1 GROUP BY name)"
                      " ORDER BY name",
                      sql_text(owner.text)),
                visit_model, &visitor);
    return sql_read(store->sql, &list, error);
}

bool models_list_versions(Store *store, const ModelKey *key, ModelVisitor *visit, void *context,
                          Error *error) {
    Visitor visitor = {visit, context};
    SqlQuery list =
        reading(QUERY("SELECT" MODEL_HEAD "NULL FROM models WHERE" OF_KEY "ORDER BY version",
                      sql_text(key->owner.text), sql_text(key->name)),
                visit_model, &visitor);
    return sql_read(store->sql, &list, error);
}
