#include "core/tree/grow.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/partition/labels.h"
#include "core/partition/merge.h"
#include "core/tree/nest.h"

enum { LEAVES_MIN = 32, LEAVES_MAX = 100, POINTS_PER_LEAF = 5 };

/* The pieces that no cut of the tree divides: the sketch's nodes, split where the answer does. */
typedef struct {
    int32_t *of_node; /* of the data */
    size_t count;
    Sketch own;
    const Sketch *sketch;
} Pieces;

static bool find_pieces(const DataGraph *data, const Overview *overview, const Ranked *answer,
                        Pieces *pieces, Task *task) {
    size_t nodes = data->graph->nodes, coarse = overview->sketch.graph.nodes;
    if (!NEW(pieces->of_node, nodes, &task->error) ||
        !labels_intersect((const int32_t *)overview->sketch_node, coarse, answer->labels,
                          answer->clusters, nodes, pieces->of_node, &pieces->count, &task->error))
        return false;
    pieces->sketch = pieces->count == coarse ? &overview->sketch : &pieces->own;
    return pieces->count == coarse ||
           sketch_of_groups(data, pieces->of_node, pieces->count, &pieces->own, task);
}

static bool label_pieces(const Overview *overview, const Pieces *pieces, size_t nodes,
                         const Ranked *level, Layer *layer, Error *error) {
    layer->clusters = level->clusters;
    if (!NEW(layer->labels, pieces->count, error))
        return false;
    for (size_t node = 0; node < nodes; node++)
        layer->labels[pieces->of_node[node]] =
            level->labels[level->of_sketch ? overview->sketch_node[node] : node];
    return labels_compact(layer->labels, pieces->count, &layer->clusters, error);
}

static bool nest_layers(const Sketch *sketch, Layer *layers, size_t count, size_t answer,
                        Task *task) {
    bool ok = true;
    for (size_t i = answer; ok && i > 0; i--)
        ok = nest_around(sketch, &layers[i], &layers[i - 1], task);
    for (size_t i = answer + 1; ok && i < count; i++)
        ok = nest_within(sketch, &layers[i - 1], &layers[i], task);
    return ok;
}

/* Nesting may have made a level the same as its neighbour, or one cluster. */
static void list_levels(const Ranked *levels, const Layer *layers, size_t count, size_t answer,
                        ClusterTree *tree) {
    double best = 0;
    for (size_t i = 0; i < count; i++) {
        size_t clusters = layers[i].clusters, nearer = i < answer ? i + 1 : i - 1;
        if (i != answer && (clusters == 1 || clusters == layers[nearer].clusters))
            continue;
        tree->levels[tree->level_count++] = (Alternative){clusters, levels[i].score};
        best = fmax(best, levels[i].score);
    }
    for (size_t i = 0; i < tree->level_count; i++)
        tree->levels[i].score = best > 0 ? tree->levels[i].score / best : 1;
}

static bool merge_through(Merger *merger, const Layer *layers, size_t count, Task *task) {
    bool ok = true;
    for (size_t i = count; ok && i-- > 0;) {
        merger->fences = layers[i].labels;
        ok = merger_run(merger, layers[i].clusters, task);
    }
    merger->fences = NULL;
    return ok && merger_run(merger, 1, task);
}

/* Undoes the merges from the last. `branch_of` has room for each piece. */
static void split_branches(const Merger *merger, ClusterTree *tree, int32_t *branch_of) {
    size_t merges = merger->count;
    branch_of[merges ? merger->merges[merges - 1].kept : 0] = 0;
    tree->parent[0] = NO_BRANCH;
    tree->strength[0] = 1;
    for (size_t split = 1; split <= merges; split++) {
        const Merge *merge = &merger->merges[merges - split];
        int32_t whole = branch_of[merge->gone] = branch_of[merge->kept];
        if (split >= tree->leaves)
            continue;
        int32_t first = (int32_t)(2 * split - 1), second = first + 1;
        tree->parent[first] = tree->parent[second] = whole;
        tree->strength[branch_of[merge->kept] = first] = merge->kept_strength;
        tree->strength[branch_of[merge->gone] = second] = merge->gone_strength;
    }
}

/* Leaves of a row or two tell nothing, and each costs a name. */
static size_t count_leaves(size_t nodes, size_t finest_clusters) {
    size_t usual = size_min(size_max(nodes / POINTS_PER_LEAF, LEAVES_MIN), LEAVES_MAX);
    return size_max(usual, 2 * finest_clusters);
}

static bool build_branches(const Pieces *pieces, size_t nodes, const Layer *layers, size_t count,
                           ClusterTree *tree, Task *task) {
    Error *error = &task->error;
    Merger merger = {0};
    int32_t *branch_of = NULL;
    tree->leaves = size_min(count_leaves(nodes, layers[count - 1].clusters), pieces->count);
    size_t branches = cluster_tree_branches(tree);
    bool ok = NEW(tree->parent, branches, error) && NEW(tree->strength, branches, error) &&
              NEW(tree->leaf_of_node, nodes, error) && NEW(branch_of, pieces->count, error) &&
              merger_create(&merger, pieces->sketch, MERGE_WARD, error) &&
              merge_through(&merger, layers, count, task);
    if (ok)
        split_branches(&merger, tree, branch_of);
    for (size_t node = 0; ok && node < nodes; node++)
        tree->leaf_of_node[node] = branch_of[pieces->of_node[node]];
    merger_free(&merger);
    free(branch_of);
    return ok;
}

bool tree_grow(const DataGraph *data, const Overview *overview, const Ranking *ranking,
               Ranked answer, ClusterTree *tree, Task *task) {
    Ranked levels[TREE_LEVELS_MAX];
    Layer layers[TREE_LEVELS_MAX] = {0};
    Pieces pieces = {0};
    size_t nodes = data->graph->nodes, count = ranking_pick_levels(ranking, answer, levels),
           own = 0;
    while (levels[own].clusters != answer.clusters)
        own++;
    bool ok = find_pieces(data, overview, &answer, &pieces, task);
    for (size_t i = 0; ok && i < count; i++)
        ok = label_pieces(overview, &pieces, nodes, &levels[i], &layers[i], &task->error);
    ok = ok && nest_layers(pieces.sketch, layers, count, own, task) &&
         build_branches(&pieces, nodes, layers, count, tree, task);
    if (ok)
        list_levels(levels, layers, count, own, tree);
    for (size_t i = 0; i < count; i++)
        free(layers[i].labels);
    sketch_free(&pieces.own);
    free(pieces.of_node);
    return ok;
}
