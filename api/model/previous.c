#include "api/model/previous.h"

#include "api/model/sections.h"
#include "core/base/dictionary.h"

static void transfer_members(Transfer *transfer, Previous *previous) {
    TEXTS("members.ids", previous->ids);
    ARRAY("members.numbers", TYPE_I32, previous->numbers, previous->ids.count);
    transfer_require_below(transfer, "members.numbers", previous->numbers, previous->ids.count,
                           -NUMBER_SKIPPED, MODEL_NUMBERS_MAX);
}

static bool list_members(const Result *job, Previous *members, Error *error) {
    const Clustering *clustering = &job->clustering;
    members->ids = job->ids;
    if (!NEW(members->numbers, job->ids.count, error))
        return false;
    for (size_t row = 0, point = 0; row < job->ids.count; row++)
        members->numbers[row] = result_skipped(job, row)
                                    ? NUMBER_SKIPPED
                                    : clustering_number(clustering, clustering->labels[point++]);
    return true;
}

bool previous_write(Sink *sink, const SavedModel *model, const Result *job, Error *error) {
    Previous members = {0};
    ContainerWriter writer;
    container_begin(&writer, sink);
    bool ok =
        (!job || list_members(job, &members, error)) && model_sections_write(&writer, model, error);
    if (ok)
        transfer_members(&(Transfer){.writer = &writer}, &members);
    free(members.numbers);
    return container_end(&writer, error) && ok;
}

static bool read_members(Previous *previous, Error *error) {
    Transfer transfer = {0};
    if (!container_open(&transfer.container, buffer_bytes(&previous->bytes), error))
        return false;
    transfer_members(&transfer, previous);
    return !transfer.damaged || model_refuse(transfer.damaged, error);
}

Previous *previous_open(Bytes bytes, Task *task) {
    Previous *previous;
    if (!NEW_ZEROED(previous, 1, &task->error))
        return NULL;
    buffer_add(&previous->bytes, bytes);
    if (buffer_check(&previous->bytes, &task->error) &&
        saved_model_open(&previous->saved, buffer_bytes(&previous->bytes), task) &&
        read_members(previous, &task->error))
        return previous;
    error_locate(&task->error, 0, NULL, "previous");
    previous_free(previous);
    return NULL;
}

void previous_free(Previous *previous) {
    if (!previous)
        return;
    refit_free(&previous->refit);
    saved_model_free(&previous->saved);
    buffer_free(&previous->bytes);
    free(previous);
}

static void warn_overruled(const char *parameter, Warnings *warnings) {
    warnings_add(warnings, "previous_overrules",
                 "A refit prepares the columns as the earlier fit did, so `%s` has no effect. Fit "
                 "without `previous` to change it.",
                 parameter);
}

bool previous_read_table(const Previous *previous, Table *table, Bytes data,
                         const ReadOptions *read, const Options *options, const Limits *limits,
                         Task *task) {
    const Model *model = &previous->saved.model;
    if (options->scale != SCALE_AUTO && options->scale != model->scale)
        warn_overruled("scale", &task->warnings);
    if (options->metric != METRIC_AUTO && options->metric != model->metric)
        warn_overruled("metric", &task->warnings);
    return table_read_again(table, data, &previous->saved.schema, read, limits, task);
}

bool previous_cluster(Previous *previous, const Dataset *data, const Options *options,
                      Clustering *clustering, Task *task) {
    return cluster_refit(data, options, &previous->saved.model, clustering, &previous->refit, task);
}

/* A name that is taken gets the cluster's number after it. */
static bool add_name(Dictionary *taken, Bytes name, size_t number, TextList *names, Error *error) {
    Buffer text = {0};
    buffer_add(&text, name);
    while (dictionary_find(taken, buffer_bytes(&text)) != NOT_FOUND && buffer_check(&text, error))
        buffer_format(&text, " (%zu)", number);
    bool ok = buffer_check(&text, error) &&
              dictionary_add(taken, buffer_bytes(&text), &(size_t){0}, error) &&
              text_list_add(names, buffer_bytes(&text), error);
    buffer_free(&text);
    return ok;
}

/* The kept clusters come first, so they have the first pick. */
bool previous_keep_names(const Previous *previous, Result *result, Error *error) {
    const Lineage *lineage = &previous->refit.lineage;
    const TextList *earlier = &previous->saved.names;
    Dictionary taken = {0};
    TextList names = {0};
    bool ok = true;
    for (size_t cluster = 0; ok && cluster < result->names.count; cluster++) {
        Bytes name = earlier->count > 0 && lineage_keeps(lineage, cluster)
                         ? text_list_bytes(earlier, (size_t)lineage->parent[cluster])
                         : text_list_bytes(&result->names, cluster);
        ok = add_name(&taken, name, result_number_of(result, cluster), &names, error);
    }
    dictionary_free(&taken);
    text_list_free(&result->names);
    result->names = names;
    return ok;
}

/* The ids are looked up in a copy. */
size_t previous_memory(const Previous *previous, size_t rows, const Options *options) {
    return previous ? 3 * previous->bytes.size + refit_memory(rows, options, &previous->saved.model)
                    : 0;
}
