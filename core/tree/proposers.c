#include "core/tree/proposers.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/tuning.h"
#include "core/partition/kmeans.h"
#include "core/partition/louvain.h"
#include "core/partition/mixture.h"
#include "core/partition/moves.h"
#include "core/partition/redraw.h"
#include "core/partition/spectral.h"

enum { KNEES = 2, MIXTURE_ROUNDS = 12, MIXTURE_CLUSTERS_MAX = 128 };

static bool propose_cut(Proposals *proposals, const Cut *cut, Task *task) {
    Proposal draft = {
        .labels = cut->labels, .clusters = cut->clusters, .resolution = cut->resolution};
    return proposals_add(proposals, draft, task);
}

bool propose_components(Proposals *proposals, Task *task) {
    const Components *components = &proposals->overview->components;
    Proposal draft = {.labels = (int32_t *)components->of_node, .clusters = components->count};
    return proposals_add(proposals, draft, task);
}

bool propose_spectral(Proposals *proposals, size_t clusters, Task *task) {
    const Overview *overview = proposals->overview;
    if (clusters > overview->spectrum.count || clusters <= overview->components.count ||
        !step_runs("spectral cuts"))
        return true;
    Cut cut = {0};
    bool ok = spectral_cut(sketch_network(&overview->sketch), &overview->spectrum, clusters, &cut,
                           task) &&
              propose_cut(proposals, &cut, task);
    cut_free(&cut);
    return ok;
}

bool propose_communities(Proposals *proposals, double resolution, bool careful, size_t *found,
                         Task *task) {
    Cut cut = {0};
    bool ok = louvain_cut(sketch_network(&proposals->overview->sketch), resolution, careful, &cut,
                          task) &&
              propose_cut(proposals, &cut, task);
    *found = cut.clusters;
    cut_free(&cut);
    return ok;
}

/* The merges of a proposal's clusters. */
typedef struct {
    const Proposal *finer;
    Sketch groups;
    Merger merger;
    int32_t *of_group;
    Cut cut;
} Chain;

static bool chain_create(Chain *chain, const Sketch *sketch, const Proposal *finer, MergeRule rule,
                         size_t least, Task *task) {
    size_t groups = finer ? finer->clusters : sketch->graph.nodes;
    *chain = (Chain){.finer = finer};
    return (!finer || sketch_contract(sketch, finer->labels, groups, &chain->groups, task)) &&
           merger_create(&chain->merger, finer ? &chain->groups : sketch, rule, &task->error) &&
           merger_run(&chain->merger, least, task) && NEW(chain->of_group, groups, &task->error) &&
           cut_create(&chain->cut, sketch->graph.nodes, least, &task->error);
}

static void chain_free(Chain *chain) {
    cut_free(&chain->cut);
    free(chain->of_group);
    merger_free(&chain->merger);
    sketch_free(&chain->groups);
}

/* Fills the labels of the chain's cut, and returns them as a draft. */
static Proposal chain_after(const Chain *chain, size_t merges) {
    merger_labels(&chain->merger, merges, chain->of_group);
    for (size_t node = 0; node < chain->cut.nodes; node++)
        chain->cut.labels[node] =
            chain->of_group[chain->finer ? chain->finer->labels[node] : (int32_t)node];
    return (Proposal){.labels = chain->cut.labels,
                      .clusters = chain->merger.sketch->graph.nodes - merges};
}

/* How much dearer the next merge is than the last. Gains in the normalised cut shrink instead. */
static double jump_after(const Merger *merger, size_t merges) {
    const Merge *last = &merger->merges[merges - 1], *next = last + 1;
    if (last->touching != next->touching || !(last->cost * next->cost > 0))
        return 0;
    return last->cost > 0 ? next->cost / last->cost : last->cost / next->cost;
}

/* The number of merges at the highest jump under `bar`, or 0. The first half makes only crumbs. */
static size_t find_knee(const Merger *merger, size_t first, double *bar) {
    size_t knee = 0;
    double highest = 1;
    for (size_t merges = size_max(first, 1); merges < merger->count; merges++) {
        double jump = jump_after(merger, merges);
        if (jump > highest && jump < *bar) {
            highest = jump;
            knee = merges;
        }
    }
    *bar = highest;
    return knee;
}

bool propose_chain(Proposals *proposals, const Proposal *finer, MergeRule rule, size_t least,
                   size_t most, Task *task) {
    Chain chain;
    bool ok = chain_create(&chain, &proposals->overview->sketch, finer, rule, 1, task);
    size_t groups = chain.merger.count + 1;
    for (size_t clusters = least; ok && clusters <= most && clusters < groups; clusters++)
        ok = proposals_add(proposals, chain_after(&chain, groups - clusters), task);
    double bar = INFINITY;
    for (size_t i = 0; ok && i < KNEES; i++) {
        size_t knee = find_knee(&chain.merger, finer ? 1 : groups / 2, &bar);
        ok = knee == 0 || proposals_add(proposals, chain_after(&chain, knee), task);
    }
    chain_free(&chain);
    return ok;
}

bool propose_merged(Proposals *proposals, const Proposal *finer, MergeRule rule, size_t clusters,
                    Task *task) {
    const Sketch *sketch = &proposals->overview->sketch;
    Chain chain;
    bool ok = chain_create(&chain, sketch, finer, rule, clusters, task);
    if (ok) {
        chain_after(&chain, chain.merger.count);
        chain.cut.resolution = finer ? finer->resolution : 0;
    }
    ok = ok && cut_measure(&chain.cut, sketch_network(sketch), task) &&
         cut_improve(&chain.cut, sketch_network(sketch), task) &&
         propose_cut(proposals, &chain.cut, task);
    chain_free(&chain);
    return ok;
}

bool propose_means(Proposals *proposals, size_t clusters, uint64_t seed, Task *task) {
    const Overview *overview = proposals->overview;
    const Matrix *centers = &overview->sketch.centers;
    if (centers->cols == 0 || clusters >= centers->rows || !step_runs("k-means"))
        return true;
    KMeans run = {0};
    KMeansPlan plan = {
        .clusters = clusters, .weights = overview->rows, .seed = seed, .tolerance = 1e-3};
    bool ok = kmeans(centers, plan, &run, task);
    Proposal draft = {.labels = run.labels, .clusters = clusters, .drawer = DRAWN_BY_MEANS};
    ok = ok && proposals_add(proposals, draft, task);
    kmeans_free(&run);
    return ok;
}

/* With fewer than two points a column in each cluster, a mixture only learns its start by heart. */
static bool suits_mixture(const Matrix *centers, size_t clusters) {
    return clusters <= MIXTURE_CLUSTERS_MAX && step_runs("mixture") &&
           centers->rows >= 2 * clusters * size_min(centers->cols, MIXTURE_COLS_MAX);
}

bool propose_redrawn(Proposals *proposals, const Proposal *start, Drawer drawer, Task *task) {
    const Overview *overview = proposals->overview;
    const Matrix *centers = &overview->sketch.centers;
    bool by_mixture = drawer == DRAWN_BY_MIXTURE;
    if (centers->cols == 0 ||
        !(by_mixture ? suits_mixture(centers, start->clusters) : step_runs("k-means")))
        return true;
    Proposal draft = {.clusters = start->clusters, .drawer = drawer};
    if (!NEW(draft.labels, centers->rows, &task->error))
        return false;
    memcpy(draft.labels, start->labels, centers->rows * sizeof *draft.labels);
    Drawing drawing = {centers, overview->rows, draft.clusters, draft.labels};
    bool drawn = false;
    bool ok = by_mixture ? redraw_by_mixture(&drawing, MIXTURE_ROUNDS, NULL, &drawn, task)
                         : redraw_by_means(&drawing, &drawn, task);
    ok = ok && (!drawn || proposals_add(proposals, draft, task));
    free(draft.labels);
    return ok;
}
