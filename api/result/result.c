/* The stored form of a result. A section's name, and the number of each enum constant, are promises
 * to later releases: add to them, and change none. */
#include "api/result/result.h"

#include <assert.h>

#include "api/result/transfer.h"
#include "core/base/memory.h"

static_assert(sizeof(size_t) == 8 && sizeof(bool) == 1, "arrays are stored as they lie in memory");

#define WHOLE(name, field) ((field) = transfer_whole(transfer, name, field))
#define REAL(name, field) ((field) = transfer_real(transfer, name, field))
#define MATRIX(name, field) ((field) = transfer_matrix(transfer, name, field))
#define TEXTS(name, field) ((field) = transfer_texts(transfer, name, field))
#define ARRAY(name, type, field, count)                                                            \
    ((field) = transfer_array(transfer, name, type, field, count))
#define OPTIONAL(name, type, field, count)                                                         \
    ((field) = transfer_optional(transfer, name, type, field, count))

/* A checksum finds damage, and this keeps a file that is wrong in any other way from leading a
 * reader out of bounds. `shift` is added to each index first, for arrays that may hold -1. */
static void require_below(Transfer *transfer, const char *name, const void *array, size_t count,
                          uint32_t shift, size_t bound) {
    const uint32_t *indices = array;
    if (!transfer_has_read(transfer) || !indices || count == 0)
        return;
    uint32_t largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = indices[i] + shift > largest ? indices[i] + shift : largest;
    transfer_require(transfer, name, largest < bound + shift);
}

static bool count_agrees(const Result *result) {
    size_t kept = result->rows;
    for (size_t row = 0; result->skipped && row < result->rows; row++)
        kept -= result->skipped[row];
    return kept == result->clustering.rows && kept > 0 &&
           (result->ids.count == 0 || result->ids.count == result->rows);
}

static void transfer_labels(Transfer *transfer, Result *result) {
    Clustering *clustering = &result->clustering;
    WHOLE("rows", result->rows);
    WHOLE("clustered_rows", clustering->rows);
    WHOLE("clusters", clustering->clusters);
    OPTIONAL("skipped", TYPE_U8, result->skipped, result->rows);
    TEXTS("ids", result->ids);
    ARRAY("labels", TYPE_I32, clustering->labels, clustering->rows);
    ARRAY("confidence", TYPE_F32, clustering->confidence, clustering->rows);
    ARRAY("sizes", TYPE_U64, clustering->sizes, clustering->clusters);
    require_below(transfer, "labels", clustering->labels, clustering->rows, 1,
                  clustering->clusters);
    if (transfer_has_read(transfer))
        transfer_require(transfer, "rows", count_agrees(result));
}

static void transfer_table(Transfer *transfer, Result *result) {
    size_t points = result->clustering.rows;
    OPTIONAL("row_of_point", TYPE_U32, result->row_of_point, points);
    Matrix values = dataset_matrix(&result->values);
    MATRIX("values", values);
    result->values = dataset_of(&values);
    TEXTS("columns", result->columns);
    require_below(transfer, "row_of_point", result->row_of_point, points, 0, result->rows);
    transfer_require(transfer, "values",
                     result->values.rows == points && result->values.cols == result->columns.count);
}

static void transfer_options(Transfer *transfer, Options *used) {
    WHOLE("used.method", used->method);
    WHOLE("used.clusters", used->clusters);
    WHOLE("used.max_clusters", used->max_clusters);
    WHOLE("used.baseline", used->baseline);
    WHOLE("used.k_max", used->k_max);
    WHOLE("used.scale", used->scale);
    WHOLE("used.metric", used->metric);
    WHOLE("used.neighbors", used->neighbors);
    WHOLE("used.noise", used->noise);
    WHOLE("used.seed", used->seed);
    WHOLE("used.quantizer", used->quantizer);
    WHOLE("used.similarity", used->similarity);
    WHOLE("used.prototypes", used->prototypes);
    WHOLE("used.fixed_neighbors", used->fixed_neighbors);
}

static void transfer_stats(Transfer *transfer, GraphStats *stats) {
    WHOLE("stats.nodes", stats->nodes);
    WHOLE("stats.edges", stats->edges);
    WHOLE("stats.directed_edges", stats->directed_edges);
    WHOLE("stats.components", stats->components);
    WHOLE("stats.isolated", stats->isolated);
    WHOLE("stats.k.min", stats->k.min);
    WHOLE("stats.k.max", stats->k.max);
    REAL("stats.k.mean", stats->k.mean);
    WHOLE("stats.degree.min", stats->degree.min);
    WHOLE("stats.degree.max", stats->degree.max);
    REAL("stats.degree.mean", stats->degree.mean);
    REAL("stats.edge_percent", stats->edge_percent);
    REAL("stats.cut_weight", stats->cut_weight);
    WHOLE("stats.approximate", stats->approximate);
    REAL("stats.recall", stats->recall);
}

static void transfer_transform(Transfer *transfer, Transform *transform) {
    WHOLE("transform.cols", transform->cols);
    ARRAY("transform.gain", TYPE_F64, transform->gain, transform->cols);
    ARRAY("transform.center", TYPE_F64, transform->center, transform->cols);
    ARRAY("transform.factor", TYPE_F64, transform->factor, transform->cols);
    WHOLE("transform.unit_length", transform->unit_length);
}

static void transfer_graph(Transfer *transfer, Graph *graph) {
    WHOLE("graph.nodes", graph->nodes);
    ARRAY("graph.offsets", TYPE_U64, graph->offsets,
          graph->offsets || graph->nodes ? graph->nodes + 1 : 0);
    ARRAY("graph.targets", TYPE_U32, graph->targets, graph_entries(graph));
    ARRAY("graph.weights", TYPE_F32, graph->weights, graph_entries(graph));
    require_below(transfer, "graph.targets", graph->targets, graph_entries(graph), 0, graph->nodes);
    for (size_t i = 0; i < graph->nodes && transfer_has_read(transfer); i++)
        transfer_require(transfer, "graph.offsets",
                         graph->offsets && graph->offsets[i] <= graph->offsets[i + 1]);
}

static void transfer_nodes(Transfer *transfer, Clustering *clustering) {
    MATRIX("points", clustering->points);
    size_t nodes = clustering->points.rows;
    ARRAY("node_of_row", TYPE_U32, clustering->node_of_row, clustering->rows);
    ARRAY("node_labels", TYPE_I32, clustering->node_labels, nodes);
    OPTIONAL("k", TYPE_U32, clustering->k, nodes);
    OPTIONAL("sigma", TYPE_F32, clustering->sigma, nodes);
    transfer_graph(transfer, &clustering->graph);
    MATRIX("embedding", clustering->embedding);
    OPTIONAL("embedding_row", TYPE_U32, clustering->embedding_row, nodes);

    size_t embedded = clustering->embedding.rows;
    require_below(transfer, "node_of_row", clustering->node_of_row, clustering->rows, 0, nodes);
    require_below(transfer, "node_labels", clustering->node_labels, nodes, 0, clustering->clusters);
    require_below(transfer, "embedding_row", clustering->embedding_row, nodes, 0, embedded);
    transfer_require(transfer, "graph.nodes", clustering->graph.nodes <= nodes);
    transfer_require(transfer, "embedding",
                     clustering->embedding_row || clustering->embedding.cols == 0 ||
                         embedded == nodes);
}

/* The alternatives are left to the job's summary. */
static void transfer_model(Transfer *transfer, Clustering *clustering) {
    transfer_options(transfer, &clustering->used);
    transfer_stats(transfer, &clustering->stats);
    transfer_transform(transfer, &clustering->space.transform);
    transfer_nodes(transfer, clustering);
    WHOLE("eigenvalues.count", clustering->eigenvalue_count);
    ARRAY("eigenvalues", TYPE_F64, clustering->eigenvalues, clustering->eigenvalue_count);
    WHOLE("model.count", clustering->model_size);
    ARRAY("model", TYPE_F32, clustering->model, clustering->model_size);
}

bool result_write(Sink *sink, const Result *result, Error *error) {
    json_t *schema = schema_to_json(&result->schema);
    char *schema_text = schema ? json_dumps(schema, JSON_COMPACT) : NULL;
    json_decref(schema);
    if (!schema_text)
        return FAIL_MEMORY(error);

    Result copy = *result; /* a transfer assigns to what it moves */
    ContainerWriter writer;
    Transfer transfer = {.writer = &writer};
    container_begin(&writer, sink);
    transfer_labels(&transfer, &copy);
    transfer_table(&transfer, &copy);
    transfer_model(&transfer, &copy.clustering);
    transfer_bytes(&transfer, "schema", bytes_of(schema_text));
    free(schema_text);
    return container_end(&writer, error) &&
           (!transfer.damaged || FAIL_DAMAGED(error, transfer.damaged));
}

static bool read_schema(Transfer *transfer, Schema *schema, Error *error) {
    Bytes text = transfer_bytes(transfer, "schema", bytes_of(""));
    json_t *json = json_loadb(text.data, text.size, JSON_ALLOW_NUL, NULL);
    bool ok = json ? schema_from_json(schema, json, error) : FAIL_DAMAGED(error, "schema");
    json_decref(json);
    return ok;
}

bool result_open(Result *result, Bytes stored, ResultPart part, Error *error) {
    *result = (Result){.borrowed = true};
    Transfer transfer = {0};
    if (!container_open(&transfer.container, stored, error))
        return false;
    transfer_labels(&transfer, result);
    if (part == RESULT_WHOLE) {
        transfer_table(&transfer, result);
        transfer_model(&transfer, &result->clustering);
    }
    bool ok = (!transfer.damaged || FAIL_DAMAGED(error, transfer.damaged)) &&
              (part != RESULT_WHOLE || read_schema(&transfer, &result->schema, error));
    if (!ok)
        result_free(result);
    return ok;
}

void result_free(Result *result) {
    if (!result->borrowed) {
        free(result->skipped);
        free(result->row_of_point);
        text_list_free(&result->ids);
        clustering_free(&result->clustering);
        dataset_free(&result->values);
        text_list_free(&result->columns);
    }
    schema_free(&result->schema);
    *result = (Result){0};
}
