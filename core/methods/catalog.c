#include "core/methods/catalog.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/methods/asc.h"
#include "core/methods/auto.h"
#include "core/methods/cluster.h"
#include "core/methods/paper.h"
#include "core/methods/spectralnet.h"
#include "core/space/reduce.h"

/* Nodes are numbered in 32 bits, and labels are signed. */
enum { ROWS_MAX = INT32_MAX };
/* A solve costs the square of the number of clusters, and its dense part cannot be cancelled. */
enum { CLUSTERS_MAX = 1000 };

static const struct {
    bool (*run)(Clustering *result, Task *task);
    size_t (*memory)(size_t rows, const Options *used);
    Scale scale;     /* what scale=auto means */
    size_t baseline; /* what baseline=auto means; 0 leaves it, and k_max, to the method */
    /* These two may be NULL. */
    bool (*check)(const Options *options, Error *error);
    size_t (*column_memory)(size_t rows, const Options *used);
} METHODS[] = {
    [METHOD_AUTO] = {cluster_auto, auto_memory, SCALE_AUTO, 0, NULL, NULL},
    [METHOD_PAPER] = {cluster_paper, paper_memory, SCALE_NONE, PAPER_BASELINE, NULL, NULL},
    [METHOD_SPECTRALNET] = {cluster_spectralnet, spectralnet_memory, SCALE_AUTO, PAPER_BASELINE,
                            spectralnet_check, spectralnet_column_memory},
    [METHOD_ASC] = {cluster_asc, asc_memory, SCALE_NONE, ASC_BASELINE, asc_check,
                    asc_column_memory},
};

Options method_defaults(const Options *options) {
    Options used = *options;
    used.max_clusters = used.max_clusters ? used.max_clusters : DEFAULT_MAX_CLUSTERS;
    bool starts_from_auto = used.method == METHOD_SPECTRALNET && used.clusters == 0;
    options_settle_baseline(&used, METHODS[starts_from_auto ? METHOD_AUTO : used.method].baseline);
    used.scale = used.scale != SCALE_AUTO ? used.scale : METHODS[used.method].scale;
    return used;
}

bool cluster_check(size_t rows, size_t cols, const Options *options, Error *error) {
    if ((size_t)options->method >= sizeof METHODS / sizeof *METHODS)
        return FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", "method",
                              "There is no such method.");
    if (rows == 0)
        return FAIL(error, ERROR_DATA, "no_rows", "The data has no rows to cluster.");
    if (cols == 0)
        return FAIL(error, ERROR_DATA, "no_columns", "The data has no numeric column to cluster.");
    if (rows > ROWS_MAX)
        return FAIL(error, ERROR_TOO_LARGE, "too_many_rows",
                    "The data has %zu rows, and a job holds at most %d.", rows, ROWS_MAX);
    if (options->clusters > rows)
        return FAIL_PARAMETER(error, ERROR_DATA, "too_many_clusters", "clusters",
                              "%zu clusters cannot be made from %zu row%s. Ask for fewer.",
                              options->clusters, rows, rows == 1 ? "" : "s");
    size_t most = options->clusters ? options->clusters : size_min(options->max_clusters, rows);
    if (most > CLUSTERS_MAX)
        return FAIL_PARAMETER(error, ERROR_DATA, "too_many_clusters",
                              options->clusters ? "clusters" : "max_clusters",
                              "A job can find at most %d clusters. Ask for fewer.", CLUSTERS_MAX);
    return !METHODS[options->method].check || METHODS[options->method].check(options, error);
}

/* One distinct point is one cluster, whatever the method. */
static bool cluster_lone_point(Clustering *result, Task *task) {
    Error *error = &task->error;
    options_settle_baseline(&result->used, 1);
    result->clusters = result->eigenvalue_count = 1;
    result->stats = (GraphStats){.nodes = 1, .components = 1, .isolated = 1, .recall = 1};
    if (!graph_create(&result->graph, 1, 0, error) || !NEW_ZEROED(result->k, 1, error) ||
        !NEW_ZEROED(result->sigma, 1, error) || !NEW_ZEROED(result->node_labels, 1, error) ||
        !NEW_ZEROED(result->eigenvalues, 1, error) ||
        !matrix_create(&result->embedding, 1, 1, error))
        return false;
    result->embedding.values[0] = 1;
    if (result->rows > 1)
        warnings_add(&task->warnings, "all_rows_equal",
                     "The rows do not differ, so they form one cluster.");
    return clustering_finish(result, NULL, NULL, task);
}

bool method_run(Clustering *result, Task *task) {
    return result->points.rows == 1 ? cluster_lone_point(result, task)
                                    : METHODS[result->used.method].run(result, task);
}

size_t cluster_memory(size_t rows, size_t cols, const Options *options) {
    Error refusal;
    if (!cluster_check(rows, cols, options, &refusal))
        return 0;
    Options used = method_defaults(options);
    size_t size = reduce_size(rows, cols, &used), nodes = size ? size + size / 8 : rows;
    options_settle_baseline(&used, AUTO_BASELINE_MAX);
    used.baseline = size_min(used.baseline, nodes);
    used.max_clusters = size_min(used.max_clusters, nodes);
    RefineRule rule = {.baseline = used.baseline, .k_max = used.k_max, .mode = used.neighbors};
    /* The points exist twice while they are reordered; the rest is the result's arrays a row. */
    double bytes = (double)nodes * 2 * (double)cols * sizeof(double) + (double)rows * 32 +
                   (double)neighborhoods_memory(nodes, cols, rule) +
                   (double)METHODS[used.method].memory(nodes, &used) +
                   (double)(size ? reduce_memory(rows, cols, size) : 0);
    if (METHODS[used.method].column_memory)
        bytes += (double)cols * (double)METHODS[used.method].column_memory(nodes, &used);
    bytes = fmax(bytes, (double)space_memory(rows, cols));
    return bytes < (double)PTRDIFF_MAX ? (size_t)bytes : PTRDIFF_MAX;
}
