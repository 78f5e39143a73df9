#include "core/methods/auto_cut.h"

#include "core/base/memory.h"
#include "core/graph/dimension.h"
#include "core/methods/auto_groups.h"
#include "core/partition/community.h"
#include "core/partition/moves.h"
#include "core/partition/spectral.h"
#include "core/partition/split.h"

/* The eigenvectors are found on this many nodes, or more where many are wanted. */
enum { SOLVED_NODES = 3000, NODES_PER_VECTOR = 20 };
/* Unless asked for, clusters have this many points on average. */
enum { CLUSTER_POINTS_MIN = 3 };
/* Among many dimensions the cheapest cuts chip off small groups, so merging favours even ones. */
static const double BALANCE = 0.05;

/* How many clusters there are to be: that many if `fixed`, or else at most that many. */
typedef struct {
    size_t clusters;
    bool fixed;
} Count;

/* Too few points for two clusters are one, unless each has so many copies that it is a cluster. */
static Count goal_for(const Options *used, size_t rows, size_t nodes) {
    if (used->clusters)
        return (Count){used->clusters, true};
    if (nodes / CLUSTER_POINTS_MIN >= 2)
        return (Count){size_min(used->max_clusters, nodes / CLUSTER_POINTS_MIN), false};
    return (Count){rows / nodes >= CLUSTER_POINTS_MIN ? size_min(used->max_clusters, nodes) : 1,
                   true};
}

static size_t wanted_vectors(Count goal) {
    return goal.fixed ? spectral_recut_vectors(goal.clusters) : goal.clusters + 1;
}

static size_t solved_nodes(Count goal) {
    return size_max(SOLVED_NODES, NODES_PER_VECTOR * wanted_vectors(goal));
}

static void report_choice(Clustering *result, const Ranking *ranking, Task *task) {
    for (size_t i = 0; i < ranking->count && result->alternative_count < ALTERNATIVES_MAX; i++)
        if (ranking->items[i].clusters != result->clusters)
            result->alternatives[result->alternative_count++] =
                (Alternative){ranking->items[i].clusters, ranking->items[i].score};
    if (result->clusters == 1 && result->alternative_count > 0)
        warnings_add(
            &task->warnings, "no_clusters",
            "No boundary in the data is clearer than one through a single blob, so all "
            "rows form one cluster. To split them anyway, set clusters, for example to %zu.",
            result->alternatives[0].clusters);
}

static bool cut_by_spectrum(Clustering *result, Network network, Count goal, double dimension,
                            Cut *cut, Task *task) {
    EigenRequest request = {
        .count = wanted_vectors(goal), .masses = network.masses, .tolerance = EIGEN_LOOSE};
    Choice choice = {result->points.rows, goal.clusters, dimension};
    Ranking ranking = {0};
    Eigenpairs pairs;
    if (!eigen_solve(network.graph, request, &pairs, task))
        return false;
    task_enter(task, STAGE_ASSIGN);
    bool ok = goal.fixed ? spectral_cut(network, &pairs, goal.clusters, cut, task)
                         : choose_cut(network, &pairs, choice, cut, &ranking, task);
    ok = ok && spectral_recut(network, &pairs, BALANCE * (1 - flatness(dimension)), cut, task);
    if (ok && !goal.fixed && cut->clusters > 1)
        ok = cut_split(cut, network, choice, task);
    ok = ok && cut_prefer_communities(cut, network, &pairs, choice, goal.fixed, task);
    result->clusters = cut->clusters;
    if (ok)
        report_choice(result, &ranking, task);
    ok = ok && clustering_take_spectrum(result, &pairs, task);
    eigenpairs_free(&pairs);
    return ok;
}

static Network coarsest(const Hierarchy *hierarchy, const Graph *finest) {
    if (hierarchy->count == 0)
        return (Network){finest, NULL};
    const Level *level = &hierarchy->levels[hierarchy->count - 1];
    return (Network){&level->graph, level->masses};
}

bool auto_cut(Clustering *result, const AutoGraph *built, Cut *cut, bool *has_strays, Task *task) {
    task_enter(task, STAGE_EIGEN);
    const Graph *graph = &built->mended;
    Count goal = goal_for(&result->used, result->rows, graph->nodes);
    Hierarchy hierarchy;
    Components components = {0};
    bool ok = coarsen(graph, NULL, solved_nodes(goal), &hierarchy, task) &&
              NEW(result->embedding_row, graph->nodes, &task->error);
    Network network = coarsest(&hierarchy, graph);
    if (ok)
        hierarchy_flatten(&hierarchy, graph->nodes, result->embedding_row, task);
    ok = ok && graph_components(network.graph, &components, task);
    bool apart = components.count > goal.clusters;
    ok =
        ok &&
        (apart ? auto_join_components(result, built, network, &components, goal.clusters, cut, task)
               : cut_by_spectrum(result, network, goal, built->dimension, cut, task)) &&
        (!goal.fixed || auto_split_for_fragments(result, built, network, cut, task));
    *has_strays = cut->clusters > result->clusters;
    ok = ok && cut_lift(cut, &hierarchy, graph, task) &&
         (!*has_strays || auto_join_smallest(result, built, cut, task)) &&
         (!apart || auto_take_indicators(result, cut, &task->error));
    components_free(&components);
    hierarchy_free(&hierarchy);
    return ok;
}

size_t auto_cut_memory(size_t rows, const Options *used) {
    Count goal = goal_for(used, rows, rows);
    size_t nodes = size_min(rows, solved_nodes(goal));
    size_t vectors = size_min(wanted_vectors(goal), nodes);
    size_t entries = nodes * size_min(6 * used->baseline, nodes);
    return eigen_memory(nodes, entries, vectors) + 3 * nodes * vectors * sizeof(double);
}
