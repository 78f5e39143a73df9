#include "core/methods/paper.h"

#include "core/base/memory.h"
#include "core/base/rows.h"
#include "core/learn/neighbor_table.h"
#include "core/partition/count.h"
#include "core/partition/least_cut.h"

/* The authors' own code computes this many eigenvectors, and scales the rows over all of them. */
enum { AUTHORS_VECTORS = 30 };
static const double TOLERANCE = 1e-2;

/* A cluster with less than this share of the mean size, and no edge to another, is a fragment. */
static const double FRAGMENT_SHARE = 0.1;

static bool solve(const Clustering *result, size_t count, Eigenpairs *pairs, Task *task) {
    eigenpairs_free(pairs);
    EigenRequest request = {.count = count, .tolerance = TOLERANCE};
    return eigen_solve(&result->graph, request, pairs, task);
}

/* Equation 7 mostly stops early, so the rest of the spectrum is computed only if it does not. */
static bool choose_clusters(Clustering *result, Eigenpairs *pairs, Task *task) {
    size_t most = result->used.max_clusters;
    if (!solve(result, AUTHORS_VECTORS, pairs, task))
        return false;
    result->clusters = count_by_running_mean(pairs->values, pairs->count, most);
    if (result->clusters == 0 && pairs->count == AUTHORS_VECTORS && most >= AUTHORS_VECTORS) {
        if (!solve(result, most + 1, pairs, task))
            return false;
        result->clusters = count_by_running_mean(pairs->values, pairs->count, most);
    }
    if (result->clusters == 0) {
        result->clusters = count_by_widest_gap(pairs->values, pairs->count, most);
        warnings_add(&task->warnings, "clusters_uncertain",
                     "The paper's rule found no number of clusters up to %zu, so the widest gap "
                     "between eigenvalues chose %zu. Set clusters if you know it.",
                     most, result->clusters);
    }
    return true;
}

static bool find_spectrum(Clustering *result, Eigenpairs *pairs, Task *task) {
    task_enter(task, STAGE_EIGEN);
    result->clusters = result->used.clusters;
    if (result->clusters == 0)
        return choose_clusters(result, pairs, task);
    /* Enough components give a cut of nothing, which the authors' scaling cannot better. */
    bool apart = result->stats.components - result->stats.isolated >= result->clusters;
    if (!solve(result, size_max(result->clusters + 1, apart ? 0 : AUTHORS_VECTORS), pairs, task))
        return false;
    return result->clusters <= pairs->count ||
           FAIL_PARAMETER(&task->error, ERROR_DATA, "too_many_clusters", "clusters",
                          "Only %zu nodes of the graph have an edge, too few for %zu clusters. Ask "
                          "for fewer.",
                          pairs->count, result->clusters);
}

/* `nodes` lists the connected nodes and then the isolated ones. */
static bool label_isolated(Clustering *result, const uint32_t *nodes, size_t connected,
                           Task *task) {
    const Matrix *points = &result->points;
    size_t isolated = points->rows - connected;
    if (isolated == 0)
        return true;
    Matrix known = {0}, queries = {0};
    NeighborTable nearest = {0};
    bool ok = matrix_pick(points, nodes, connected, 0, points->cols, &known, task) &&
              matrix_pick(points, nodes + connected, isolated, 0, points->cols, &queries, task) &&
              neighbor_table_search(&known, &queries, 1, &nearest, task);
    for (size_t i = 0; ok && i < isolated; i++)
        result->node_labels[nodes[connected + i]] = result->node_labels[nodes[nearest.rows[i]]];
    matrix_free(&known);
    matrix_free(&queries);
    neighbor_table_free(&nearest);
    return ok;
}

static bool assign(Clustering *result, const Eigenpairs *pairs, Task *task) {
    task_enter(task, STAGE_ASSIGN);
    const Graph *graph = &result->graph;
    uint32_t *nodes = NULL;
    if (!NEW_ZEROED(result->node_labels, graph->nodes, &task->error) ||
        !NEW(nodes, graph->nodes, &task->error))
        return false;
    size_t connected = 0, last = graph->nodes;
    for (size_t node = 0; node < graph->nodes; node++)
        nodes[graph->offsets[node] < graph->offsets[node + 1] ? connected++ : --last] = node;
    CutSearch search = {.graph = graph,
                        .vectors = &pairs->vectors,
                        .nodes = nodes,
                        .node_count = connected,
                        .clusters = result->clusters,
                        .wider_scaling = size_min(AUTHORS_VECTORS, pairs->count),
                        .seed = result->used.seed};
    bool ok = result->clusters == 1 || (least_cut(&search, result->node_labels, task) &&
                                        label_isolated(result, nodes, connected, task));
    free(nodes);
    return ok;
}

bool paper_partition(Clustering *result, Task *task) {
    Eigenpairs pairs = {0};
    bool ok = find_spectrum(result, &pairs, task) && assign(result, &pairs, task) &&
              clustering_take_spectrum(result, &pairs, task);
    eigenpairs_free(&pairs);
    return ok;
}

bool paper_graph(Clustering *result, Task *task) {
    const Options *used = &result->used;
    RefineRule rule = {.baseline = used->baseline, .k_max = used->k_max, .mode = used->neighbors};
    Neighborhoods found;
    bool ok = clustering_build_graph(result, &result->points, rule, &found, task);
    neighborhoods_free(&found);
    return ok;
}

static bool is_small(const Clustering *result, size_t cluster) {
    double mean = (double)result->rows / (double)result->clusters;
    return (double)result->sizes[cluster] < FRAGMENT_SHARE * mean;
}

static bool has_cut_edge(const Clustering *result, size_t node) {
    const Graph *graph = &result->graph;
    for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++)
        if (result->node_labels[graph->targets[entry]] != result->node_labels[node])
            return true;
    return false;
}

/* Every component has the eigenvalue 0, so a few stray rows get a cluster before any real cut. */
static bool warn_of_fragments(const Clustering *result, Task *task) {
    bool *attached;
    if (!NEW_ZEROED(attached, result->clusters, &task->error))
        return false;
    for (size_t node = 0; node < result->graph.nodes; node++) {
        int32_t label = result->node_labels[node];
        attached[label] |= is_small(result, label) && has_cut_edge(result, node);
    }
    size_t fragments = 0, rows = 0;
    for (size_t cluster = 0; cluster < result->clusters; cluster++) {
        if (is_small(result, cluster) && !attached[cluster]) {
            fragments++;
            rows += result->sizes[cluster];
        }
    }
    if (fragments > 0)
        warnings_add(&task->warnings, "fragment_clusters",
                     "Small fragments of the graph took %zu of the %zu clusters, with only %zu of "
                     "the %zu rows, so larger groups may have been left together. Try a baseline "
                     "above %zu, or method=auto, which joins fragments to their neighbours.",
                     fragments, result->clusters, rows, result->rows, result->used.baseline);
    free(attached);
    return true;
}

bool cluster_paper(Clustering *result, Task *task) {
    return paper_graph(result, task) && paper_partition(result, task) &&
           clustering_finish(result, NULL, NULL, task) && warn_of_fragments(result, task);
}

size_t paper_memory(size_t rows, const Options *used) {
    size_t clusters = size_min(options_most_clusters(used), rows);
    size_t entries = size_product(rows, size_min(2 * used->baseline, rows));
    return eigen_memory(rows, entries, size_max(clusters + 1, AUTHORS_VECTORS));
}
