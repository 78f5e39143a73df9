#include "api/model/sections.h"

#include <math.h>

#include "api/result/space.h"
#include "api/result/tree.h"
#include "api/text/stored.h"
#include "core/model/network.h"

/* Squares of coordinates, and sums of counts, stay finite. */
static const double MAGNITUDE_MAX = 1e150;

static void require_doubles(Transfer *transfer, const char *name, const double *values,
                            size_t count, double least) {
    bool holds = true;
    for (size_t i = 0; transfer_has_read(transfer) && i < count; i++)
        holds &= values[i] >= least && values[i] <= MAGNITUDE_MAX;
    transfer_require(transfer, name, holds);
}

static void require_floats(Transfer *transfer, const char *name, const float *values, size_t count,
                           float most) {
    bool holds = true;
    for (size_t i = 0; transfer_has_read(transfer) && i < count; i++)
        holds &= values[i] >= 0 && values[i] <= most;
    transfer_require(transfer, name, holds);
}

static bool numbers_ascend(const Model *model) {
    for (size_t cluster = 0; model->numbers && cluster < model->clusters; cluster++)
        if (model->numbers[cluster] <= (cluster ? model->numbers[cluster - 1] : -1))
            return false;
    return (size_t)model_number(model, (int32_t)model->clusters - 1) < model->next_number &&
           model->next_number <= MODEL_NUMBERS_MAX;
}

static bool sizes_fit(const Model *model) {
    bool fit = model->rows <= INT32_MAX;
    for (size_t cluster = 0; cluster < model->clusters; cluster++)
        fit &= model->sizes[cluster] <= model->rows;
    return fit;
}

static void transfer_clusters(Transfer *transfer, SavedModel *saved) {
    Model *model = &saved->model;
    WHOLE("rows", model->rows);
    WHOLE("clusters", model->clusters);
    transfer_require(transfer, "clusters",
                     model->clusters > 0 && model->clusters <= MODEL_CLUSTERS_MAX);
    ARRAY("sizes", TYPE_U64, model->sizes, model->clusters);
    OPTIONAL("numbers", TYPE_I32, model->numbers, model->clusters);
    WHOLE("next_number", model->next_number);
    TEXTS("names", saved->names);
    TEXTS("branch_names", saved->branch_names);
    transfer_require(transfer, "names",
                     saved->names.count == 0 || saved->names.count == model->clusters);
    if (transfer_has_read(transfer)) {
        transfer_require(transfer, "sizes", sizes_fit(model));
        transfer_require(transfer, "numbers", numbers_ascend(model));
    }
}

static void transfer_landmarks(Transfer *transfer, Model *model) {
    Landmarks *landmarks = &model->landmarks;
    MATRIX("points", landmarks->points);
    size_t count = landmarks->points.rows, cols = landmarks->points.cols;
    transfer_require(transfer, "points", count > 0 && count <= MODEL_POINTS_MAX && cols > 0);
    ARRAY("masses", TYPE_F64, landmarks->masses, count);
    ARRAY("labels", TYPE_I32, landmarks->labels, count);
    ARRAY("confidence", TYPE_F32, landmarks->confidence, count);
    ARRAY("sigma", TYPE_F32, landmarks->sigma, count);
    ARRAY("marks", TYPE_U8, landmarks->marks, count);
    require_doubles(transfer, "points", landmarks->points.values, count * cols, -MAGNITUDE_MAX);
    require_doubles(transfer, "masses", landmarks->masses, count, 0);
    transfer_require_below(transfer, "labels", landmarks->labels, count, 0, model->clusters);
    require_floats(transfer, "confidence", landmarks->confidence, count, 1);
    require_floats(transfer, "sigma", landmarks->sigma, count, INFINITY);
}

static void transfer_edges(Transfer *transfer, Graph *graph, size_t nodes) {
    graph->nodes = nodes;
    ARRAY("graph.offsets", TYPE_U64, graph->offsets, nodes + 1);
    for (size_t node = 0; node < nodes && transfer_has_read(transfer); node++)
        transfer_require(transfer, "graph.offsets",
                         graph->offsets[node] <= graph->offsets[node + 1]);
    ARRAY("graph.targets", TYPE_U32, graph->targets, graph_entries(graph));
    transfer_require_below(transfer, "graph.targets", graph->targets, graph_entries(graph), 0,
                           nodes);
}

static void transfer_cuts(Transfer *transfer, SavedModel *saved) {
    Model *model = &saved->model;
    size_t count = model->landmarks.points.rows, names = saved->branch_names.count;
    transfer_tree(transfer, &model->tree, count);
    model->landmarks.leaves = model->tree.leaf_of_node;
    transfer_require(transfer, "branch_names",
                     names == 0 || names == cluster_tree_branches(&model->tree));
    for (size_t i = 0; i < model->tree.level_count; i++)
        transfer_require(transfer, "tree.levels",
                         model->tree.levels[i].clusters <= model->tree.leaves);
    if (model->tree.leaves > 0)
        transfer_edges(transfer, &model->landmarks.graph, count);
}

static void transfer_rule(Transfer *transfer, Model *model) {
    WHOLE("rule.neighbors", model->neighbors);
    WHOLE("rule.baseline", model->baseline);
    WHOLE("rule.k_max", model->k_max);
    WHOLE("rule.marks_noise", model->marks_noise);
    REAL("rule.reach", model->reach);
    WHOLE("network.count", model->network_size);
    ARRAY("network", TYPE_F32, model->network, model->network_size);
    transfer_require(transfer, "rule",
                     model->neighbors <= MODEL_NEIGHBORS_MAX && model->baseline > 0 &&
                         model->k_max > 0 && model->reach >= 1 && isfinite(model->reach));
}

static void transfer_drift(Transfer *transfer, DriftBaseline *drift, size_t cols) {
    DriftCounts *fitted = &drift->fitted;
    drift->cols = cols;
    ARRAY("drift.levels", TYPE_U64, drift->levels, cols);
    ARRAY("drift.edges", TYPE_F64, drift->edges, cols * DRIFT_EDGES);
    ARRAY("drift.counts", TYPE_F64, fitted->counts, cols * DRIFT_BINS);
    ARRAY("drift.products", TYPE_F64, fitted->products, drift_products(cols));
    REAL("drift.rows", fitted->rows);
    REAL("drift.sampled", fitted->sampled);
    REAL("drift.outside", fitted->outside);
    require_doubles(transfer, "drift.counts", fitted->counts, cols * DRIFT_BINS, 0);
    require_doubles(transfer, "drift.products", fitted->products, drift_products(cols),
                    -MAGNITUDE_MAX);
    require_doubles(transfer, "drift.rows", &fitted->rows, 1, fitted->sampled);
    require_doubles(transfer, "drift.sampled", &fitted->sampled, 1, 1);
    require_doubles(transfer, "drift.outside", &fitted->outside, 1, 0);
}

static void transfer_columns(Transfer *transfer, SavedModel *saved) {
    Model *model = &saved->model;
    transfer_space(transfer, &model->space);
    WHOLE("used.scale", model->scale);
    WHOLE("used.metric", model->metric);
    transfer_require(transfer, "used", model->scale <= SCALE_LOG && model->metric <= METRIC_AUTO);
    transfer_embedder(transfer, &saved->embedder);
    TEXTS("columns", saved->columns);
    if (transfer_has_read(transfer))
        transfer_require(transfer, "columns",
                         saved->columns.count > 0 &&
                             saved->columns.count == space_columns(&model->space) &&
                             model->landmarks.points.cols == space_dimensions(&model->space));
    transfer_drift(transfer, &model->drift, saved->columns.count);
}

static void transfer_model(Transfer *transfer, SavedModel *saved) {
    transfer_clusters(transfer, saved);
    transfer_landmarks(transfer, &saved->model);
    transfer_cuts(transfer, saved);
    transfer_rule(transfer, &saved->model);
    transfer_columns(transfer, saved);
}

bool model_sections_write(ContainerWriter *writer, const SavedModel *saved, Error *error) {
    json_t *schema = schema_to_json(&saved->schema);
    char *schema_text = schema ? json_dumps(schema, JSON_COMPACT) : NULL;
    json_decref(schema);
    if (!schema_text)
        return FAIL_MEMORY(error);
    SavedModel copy = *saved; /* a transfer assigns to what it moves */
    Transfer transfer = {.writer = writer};
    transfer_whole(&transfer, "kith.model", MODEL_FORMAT);
    transfer_model(&transfer, &copy);
    transfer_bytes(&transfer, "schema", bytes_of(schema_text));
    free(schema_text);
    return !transfer.damaged || FAIL_DAMAGED(error, transfer.damaged);
}

bool model_refuse(const char *part, Error *error) {
    return FAIL(error, ERROR_DATA, "invalid_model",
                "The model file is damaged in its part \"%s\". Save the model again.", part);
}

static bool check_format(Transfer *transfer, Error *error) {
    uint64_t format = transfer_whole(transfer, "kith.model", 0);
    if (format == 0)
        return model_refuse("kith.model", error);
    return format == MODEL_FORMAT ||
           FAIL(error, ERROR_DATA, "unknown_model_version",
                "The model file has format %zu, and this release reads format %d. Upgrade Kith.",
                (size_t)format, MODEL_FORMAT);
}

/* Blames the file for any fault but a lack of memory. */
static bool blame(const char *part, Error *error) {
    return error->kind != ERROR_UNAVAILABLE && model_refuse(part, error);
}

/* Whether rows that are read by its schema, and then embedded, have the model's columns. */
static bool schema_fits(const SavedModel *saved) {
    const Schema *schema = &saved->schema;
    size_t embedded = saved->embedder.width;
    return embedded <= saved->columns.count &&
           schema_width(schema) == saved->columns.count - embedded &&
           (embedded > 0) == (schema->columns[schema->count - 1].kind == FEATURE_EMBEDDING);
}

static bool read_schema(Bytes text, SavedModel *saved, Error *error) {
    json_t *json = json_loadb(text.data, text.size, JSON_ALLOW_NUL, NULL);
    bool ok = json ? schema_from_json(&saved->schema, json, error) || blame("schema", error)
                   : model_refuse("schema", error);
    json_decref(json);
    return ok && (schema_fits(saved) || model_refuse("schema", error));
}

bool model_sections_read(const Container *container, SavedModel *saved, Error *error) {
    *saved = (SavedModel){.model.borrowed = true};
    Transfer transfer = {.container = *container};
    if (!check_format(&transfer, error))
        return false;
    transfer_model(&transfer, saved);
    Bytes schema = transfer_bytes(&transfer, "schema", bytes_of(""));
    const Model *model = &saved->model;
    bool ok = (!transfer.damaged || model_refuse(transfer.damaged, error)) &&
              (stored_tree_check(&model->tree, model->landmarks.points.rows, error) ||
               blame("tree", error)) &&
              (model_check_network(model, error) || blame("network", error)) &&
              read_schema(schema, saved, error);
    if (!ok)
        saved_model_free(saved);
    return ok;
}
