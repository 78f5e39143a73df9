/* The stored form of a result. A section's name, and the number of each enum constant, are promises
 * to later releases: add to them, and change none. */
#include "api/result/result.h"

#include <assert.h>

#include "api/result/dataset.h"
#include "api/result/space.h"
#include "api/result/tree.h"
#include "api/text/stored.h"
#include "core/base/memory.h"

static_assert(sizeof(size_t) == 8 && sizeof(bool) == 1, "arrays are stored as they lie in memory");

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
    OPTIONAL("row_of_point", TYPE_U32, result->row_of_point, clustering->rows);
    transfer_require_below(transfer, "row_of_point", result->row_of_point, clustering->rows, 0,
                           result->rows);
    TEXTS("ids", result->ids);
    ARRAY("labels", TYPE_I32, clustering->labels, clustering->rows);
    ARRAY("confidence", TYPE_F32, clustering->confidence, clustering->rows);
    ARRAY("sizes", TYPE_U64, clustering->sizes, clustering->clusters);
    transfer_require_below(transfer, "labels", clustering->labels, clustering->rows, 1,
                           clustering->clusters);
    if (transfer_has_read(transfer))
        transfer_require(transfer, "rows", count_agrees(result));
}

static void transfer_numbers(Transfer *transfer, Clustering *clustering) {
    OPTIONAL("numbers", TYPE_I32, clustering->numbers, clustering->clusters);
    WHOLE("next_number", clustering->next_number);
    const int32_t *numbers = clustering->numbers;
    for (size_t i = 0; numbers && i < clustering->clusters && transfer_has_read(transfer); i++)
        transfer_require(transfer, "numbers", numbers[i] > (i ? numbers[i - 1] : -1));
}

static void transfer_names(Transfer *transfer, Result *result) {
    transfer_numbers(transfer, &result->clustering);
    TEXTS("names", result->names);
    TEXTS("branch_names", result->branch_names);
    transfer_require(transfer, "names", result->names.count <= result->clustering.clusters);
}

static void transfer_node_labels(Transfer *transfer, Clustering *clustering, size_t nodes) {
    ARRAY("node_of_row", TYPE_U32, clustering->node_of_row, clustering->rows);
    ARRAY("node_labels", TYPE_I32, clustering->node_labels, nodes);
    transfer_require_below(transfer, "node_of_row", clustering->node_of_row, clustering->rows, 0,
                           nodes);
    transfer_require_below(transfer, "node_labels", clustering->node_labels, nodes, 0,
                           clustering->clusters);
}

/* All that another cut needs, so that it touches neither the table nor the graph. */
static void transfer_cuts(Transfer *transfer, Result *result) {
    Clustering *clustering = &result->clustering;
    size_t nodes = transfer_whole(transfer, "tree.nodes", clustering->graph.nodes);
    transfer_tree(transfer, &clustering->tree, nodes);
    if (clustering->tree.leaves == 0)
        return;
    clustering->graph.nodes = nodes;
    transfer_node_labels(transfer, clustering, nodes);
    ARRAY("branch_of_cluster", TYPE_I32, result->branch_of_cluster, clustering->clusters);
    transfer_require_below(transfer, "branch_of_cluster", result->branch_of_cluster,
                           clustering->clusters, 0, cluster_tree_branches(&clustering->tree));
    WHOLE("structure.verdict", clustering->structure.verdict);
    REAL("structure.stability", clustering->structure.stability);
    transfer_require(transfer, "structure.verdict", clustering->structure.verdict <= VERDICT_CLEAR);
}

static void transfer_table(Transfer *transfer, Result *result) {
    size_t points = result->clustering.rows;
    transfer_dataset(transfer, &result->values);
    TEXTS("columns", result->columns);
    transfer_embedder(transfer, &result->embedder);
    transfer_require(transfer, "text.width", result->embedder.width <= result->values.cols);
    transfer_require(transfer, "values",
                     result->values.rows == points && result->values.cols == result->columns.count);
}

static void transfer_options(Transfer *transfer, Options *used) {
    WHOLE("used.method", used->method);
    WHOLE("used.clusters", used->clusters);
    WHOLE("used.max_clusters", used->max_clusters);
    WHOLE("used.min_size", used->min_size);
    WHOLE("used.max_size", used->max_size);
    WHOLE("used.goal", used->goal);
    WHOLE("used.reduce", used->reduce);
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

static void transfer_graph(Transfer *transfer, Graph *graph) {
    WHOLE("graph.nodes", graph->nodes);
    ARRAY("graph.offsets", TYPE_U64, graph->offsets,
          graph->offsets || graph->nodes ? graph->nodes + 1 : 0);
    ARRAY("graph.targets", TYPE_U32, graph->targets, graph_entries(graph));
    ARRAY("graph.weights", TYPE_F32, graph->weights, graph_entries(graph));
    transfer_require_below(transfer, "graph.targets", graph->targets, graph_entries(graph), 0,
                           graph->nodes);
    for (size_t i = 0; i < graph->nodes && transfer_has_read(transfer); i++)
        transfer_require(transfer, "graph.offsets",
                         graph->offsets && graph->offsets[i] <= graph->offsets[i + 1]);
}

static void transfer_nodes(Transfer *transfer, Clustering *clustering) {
    MATRIX("points", clustering->points);
    size_t nodes = clustering->points.rows, nodes_of_tree = clustering->graph.nodes;
    if (clustering->tree.leaves == 0)
        transfer_node_labels(transfer, clustering, nodes);
    OPTIONAL("masses", TYPE_F64, clustering->masses, nodes);
    OPTIONAL("k", TYPE_U32, clustering->k, nodes);
    OPTIONAL("sigma", TYPE_F32, clustering->sigma, nodes);
    transfer_graph(transfer, &clustering->graph);
    MATRIX("embedding", clustering->embedding);
    OPTIONAL("embedding_row", TYPE_U32, clustering->embedding_row, nodes);

    size_t embedded = clustering->embedding.rows;
    transfer_require(transfer, "tree.nodes",
                     clustering->tree.leaves == 0 ||
                         (nodes_of_tree == nodes && clustering->graph.nodes == nodes));
    transfer_require_below(transfer, "embedding_row", clustering->embedding_row, nodes, 0,
                           embedded);
    transfer_require(transfer, "graph.nodes", clustering->graph.nodes <= nodes);
    transfer_require(transfer, "embedding",
                     clustering->embedding_row || clustering->embedding.cols == 0 ||
                         embedded == nodes);
}

/* The alternatives are left to the job's summary. */
static void transfer_model(Transfer *transfer, Clustering *clustering) {
    transfer_options(transfer, &clustering->used);
    transfer_stats(transfer, &clustering->stats);
    transfer_space(transfer, &clustering->space);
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
    transfer_names(&transfer, &copy);
    transfer_cuts(&transfer, &copy);
    transfer_topics(&transfer, &copy.topics, &copy.clustering);
    transfer_table(&transfer, &copy);
    transfer_model(&transfer, &copy.clustering);
    transfer_bytes(&transfer, "schema", bytes_of(schema_text));
    free(schema_text);
    return container_end(&writer, error) &&
           (!transfer.damaged || FAIL_DAMAGED(error, transfer.damaged));
}

static bool read_schema(Transfer *transfer, Result *result, Error *error) {
    Bytes text = transfer_bytes(transfer, "schema", bytes_of(""));
    json_t *json = json_loadb(text.data, text.size, JSON_ALLOW_NUL, NULL);
    bool ok = json ? schema_from_json(&result->schema, json, error) : FAIL_DAMAGED(error, "schema");
    json_decref(json);
    return ok &&
           (dataset_fits_schema(&result->values, &result->schema) || FAIL_DAMAGED(error, "schema"));
}

bool result_open(Result *result, Bytes stored, ResultPart part, Error *error) {
    *result = (Result){.borrowed = true};
    Transfer transfer = {0};
    if (!container_open(&transfer.container, stored, error))
        return false;
    transfer_labels(&transfer, result);
    transfer_names(&transfer, result);
    transfer_cuts(&transfer, result);
    transfer_topics(&transfer, &result->topics, &result->clustering);
    if (part == RESULT_WHOLE) {
        transfer_table(&transfer, result);
        transfer_model(&transfer, &result->clustering);
    }
    bool ok = (!transfer.damaged || FAIL_DAMAGED(error, transfer.damaged)) &&
              stored_tree_check(&result->clustering.tree, result->clustering.graph.nodes, error) &&
              (part != RESULT_WHOLE || read_schema(&transfer, result, error));
    if (!ok)
        result_free(result);
    return ok;
}

bool result_omits_cells(const Result *result) {
    const Schema *schema = &result->schema;
    bool spreads = false;
    for (size_t i = 0; i < schema->count; i++)
        spreads |= !schema->typed && schema->columns[i].categories.count > 0;
    return schema->table_width > schema->count || schema->fills_gaps || spreads;
}

void result_free(Result *result) {
    if (!result->borrowed) {
        free(result->skipped);
        free(result->row_of_point);
        text_list_free(&result->ids);
        clustering_free(&result->clustering);
        free(result->branch_of_cluster);
        text_list_free(&result->names);
        text_list_free(&result->branch_names);
        dataset_free(&result->values);
        text_list_free(&result->columns);
        embedder_free(&result->embedder);
        topics_free(&result->topics);
    }
    schema_free(&result->schema);
    *result = (Result){0};
}
