#include "core/methods/steps.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/rows.h"
#include "core/graph/measure.h"

static bool renumber_masses(Clustering *result, const uint32_t *old_of_node, Error *error) {
    double *masses = NULL;
    if (!result->masses)
        return true;
    if (!NEW(masses, result->points.rows, error))
        return false;
    for (size_t node = 0; node < result->points.rows; node++)
        masses[node] = result->masses[old_of_node[node]];
    free(result->masses);
    result->masses = masses;
    return true;
}

bool clustering_renumber(Clustering *result, const uint32_t *old_of_node, Task *task) {
    size_t nodes = result->points.rows;
    Matrix points = {0};
    uint32_t *node_of_old = NULL;
    bool ok =
        NEW(node_of_old, nodes, &task->error) &&
        renumber_masses(result, old_of_node, &task->error) &&
        matrix_pick(&result->points, old_of_node, nodes, 0, result->points.cols, &points, task);
    if (ok) {
#pragma omp parallel for num_threads(task_threads(task, nodes))
        for (size_t node = 0; node < nodes; node++)
            node_of_old[old_of_node[node]] = node;
#pragma omp parallel for num_threads(task_threads(task, result->rows))
        for (size_t row = 0; row < result->rows; row++)
            result->node_of_row[row] = node_of_old[result->node_of_row[row]];
        matrix_free(&result->points);
        result->points = points;
    }
    free(node_of_old);
    return ok;
}

bool clustering_build_graph(Clustering *result, const Matrix *places, RefineRule rule,
                            Neighborhoods *found, Task *task) {
    size_t nodes = result->points.rows;
    *found = (Neighborhoods){0};
    task_enter(task, STAGE_NEIGHBORS);
    if (!neighborhoods_find(places, rule, found, task))
        return false;
    task_enter(task, STAGE_GRAPH);
    if (!clustering_renumber(result, found->row_of_node, task) ||
        !refined_graph(found, &result->graph, &result->stats, task) ||
        !NEW(result->k, nodes, &task->error) || !NEW(result->sigma, nodes, &task->error))
        return false;
    memcpy(result->k, found->k, nodes * sizeof *result->k);
    memcpy(result->sigma, found->sigma, nodes * sizeof *result->sigma);
    return true;
}

bool clustering_take_spectrum(Clustering *result, Eigenpairs *pairs, Task *task) {
    result->eigenvalues = pairs->values;
    result->eigenvalue_count = pairs->count;
    pairs->values = NULL;
    if (!matrix_pick(&pairs->vectors, NULL, pairs->vectors.rows, 0,
                     size_min(result->clusters, pairs->count), &result->embedding, task))
        return false;
    matrix_scale_rows_to_unit_length(&result->embedding, task);
    return true;
}

/* The share of a node's edge weight that stays in its cluster, or a guess if it has no edges. */
static float vote_share(const Clustering *result, size_t node) {
    const Graph *graph = &result->graph;
    float agreeing = 0, total = 0;
    for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++) {
        bool agrees = result->node_labels[graph->targets[entry]] == result->node_labels[node];
        agreeing += agrees ? graph->weights[entry] : 0;
        total += graph->weights[entry];
    }
    return total > 0 ? agreeing / total : 1 / (float)result->clusters;
}

static bool fill_confidence(Clustering *result, const float *given, Task *task) {
    size_t nodes = result->graph.nodes;
    float *votes = NULL;
    if (!NEW(result->confidence, result->rows, &task->error) ||
        !NEW(votes, given ? 0 : nodes, &task->error))
        return false;
    if (!given) {
#pragma omp parallel for num_threads(task_threads(task, graph_entries(&result->graph)))
        for (size_t node = 0; node < nodes; node++)
            votes[node] = vote_share(result, node);
    }
#pragma omp parallel for num_threads(task_threads(task, result->rows))
    for (size_t row = 0; row < result->rows; row++)
        result->confidence[row] = (given ? given : votes)[result->node_of_row[row]];
    free(votes);
    return true;
}

typedef struct {
    int32_t label; /* as the method gave it */
    size_t rows, outliers;
    size_t first_row;
} Headcount;

/* A cluster that holds nothing but outliers keeps them. */
static size_t size_without_noise(const Headcount *counts) {
    return counts->rows > counts->outliers ? counts->rows - counts->outliers : counts->rows;
}

static int by_size(const void *left, const void *right) {
    const Headcount *a = left, *b = right;
    if (size_without_noise(a) != size_without_noise(b))
        return size_without_noise(a) < size_without_noise(b) ? 1 : -1;
    return (a->first_row > b->first_row) - (a->first_row < b->first_row);
}

static bool is_outlier(const Clustering *result, const bool *outliers, size_t node) {
    if (result->used.noise != NOISE_MARK)
        return false;
    return outliers ? outliers[node]
                    : result->graph.offsets[node] == result->graph.offsets[node + 1];
}

/* Fills the rows' labels as the method numbered them, and lists the clusters from the largest. */
static void count_rows(Clustering *result, const bool *outliers, Headcount *counts, Task *task) {
#pragma omp parallel for num_threads(task_threads(task, result->rows))
    for (size_t row = 0; row < result->rows; row++)
        result->labels[row] = result->node_labels[result->node_of_row[row]];
    for (size_t label = 0; label < result->clusters; label++)
        counts[label] = (Headcount){.label = (int32_t)label};
    for (size_t row = 0; row < result->rows; row++) {
        Headcount *own = &counts[result->labels[row]];
        bool outlier = is_outlier(result, outliers, result->node_of_row[row]);
        if (own->rows == 0 || (!outlier && own->rows == own->outliers))
            own->first_row = row;
        own->rows++;
        own->outliers += outlier;
    }
    qsort(counts, result->clusters, sizeof *counts, by_size);
}

/* A cluster that has nodes but no rows, as unused prototypes may, falls to the largest. */
static void renumber_clusters(Clustering *result, const bool *outliers, const Headcount *counts,
                              int32_t *rank, Task *task) {
    size_t occupied = 0;
    for (size_t i = 0; i < result->clusters; i++) {
        rank[counts[i].label] = counts[i].rows ? (int32_t)occupied++ : 0;
        result->sizes[i] = size_without_noise(&counts[i]);
    }
    result->clusters = occupied;
#pragma omp parallel for num_threads(task_threads(task, result->graph.nodes))
    for (size_t node = 0; node < result->graph.nodes; node++)
        result->node_labels[node] = rank[result->node_labels[node]];
#pragma omp parallel for num_threads(task_threads(task, result->rows))
    for (size_t row = 0; row < result->rows; row++) {
        int32_t label = rank[result->labels[row]];
        bool noise = result->sizes[label] < counts[label].rows &&
                     is_outlier(result, outliers, result->node_of_row[row]);
        result->labels[row] = noise ? LABEL_NOISE : label;
    }
}

bool clustering_finish(Clustering *result, const float *confidence, const bool *outliers,
                       Task *task) {
    Error *error = &task->error;
    Headcount *counts = NULL;
    int32_t *rank = NULL;
    bool ok = NEW(counts, result->clusters, error) && NEW(rank, result->clusters, error) &&
              NEW(result->sizes, result->clusters, error) &&
              NEW(result->labels, result->rows, error);
    if (ok) {
        count_rows(result, outliers, counts, task);
        renumber_clusters(result, outliers, counts, rank, task);
        result->stats.cut_weight = graph_cut_weight(&result->graph, result->node_labels, task);
    }
    if (ok && result->clusters < result->used.clusters)
        warnings_add(&task->warnings, "fewer_clusters",
                     "Only %zu of the %zu clusters asked for could be told apart.",
                     result->clusters, result->used.clusters);
    free(counts);
    free(rank);
    return ok && fill_confidence(result, confidence, task) && task_check(task);
}

bool clustering_count_branches(Clustering *result, Error *error) {
    ClusterTree *tree = &result->tree;
    size_t branches = cluster_tree_branches(tree);
    if (branches == 0)
        return true;
    free(tree->sizes);
    if (!NEW_ZEROED(tree->sizes, branches, error))
        return false;
    for (size_t row = 0; row < result->rows; row++)
        tree->sizes[tree->leaf_of_node[result->node_of_row[row]]]++;
    for (size_t branch = branches; branch-- > 1;)
        tree->sizes[tree->parent[branch]] += tree->sizes[branch];
    return true;
}
