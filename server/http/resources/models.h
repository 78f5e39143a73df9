/* The routes of models, and what their handlers share. */
#pragma once

#include "api/result/view.h"
#include "server/http/exchange.h"
#include "server/store/models.h"

Handler job_model_get, models_get, model_get, model_put, model_delete, model_predict_post;

/* `parameter` is named in an error, and may be NULL. */
bool model_key_of(const Exchange *exchange, Bytes name, const char *parameter, ModelKey *key,
                  Error *error);

/* The model that the path and `version` name. */
bool request_model_key(Exchange *exchange, ModelKey *key);

/* A model on loan from the cache. A zeroed one may be closed. */
typedef struct {
    SavedModel model;   /* a copy, under the user's own names */
    StoredModel stored; /* of a named model */
    Job job;            /* of a job's model */
    Loan loan;
    ResultView view;
} OpenModel;

/* STEP_REPLY if the model is there and prepared. Close it whatever the outcome. Finding names, for
 * a job that was stored without any, takes a pass over its rows. */
Step model_open_named(Exchange *exchange, const ModelKey *key, OpenModel *open);
Step model_open_of_job(Exchange *exchange, Id job, bool finds_names, OpenModel *open);
void model_close(Exchange *exchange, OpenModel *open);

/* Fills `previous` as previous_write does, from a job's id or a model's name. The caller frees it.
 */
Step previous_fetch(Exchange *exchange, const char *name, Buffer *previous);

/* For /metrics: the drift of each named model's latest prediction on this daemon. Where the daemon
 * has keys, only of the models of the key that the request carries. */
void model_metrics_note(const ModelKey *key, size_t rows, const Drift *drift);
void model_metrics_forget(const ModelKey *key);
void model_metrics_write(Exchange *exchange, Sink *sink);
