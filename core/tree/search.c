#include "core/tree/search.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/tuning.h"
#include "core/tree/proposers.h"
#include "core/tree/verdict.h"

/* Up to the first, every number of clusters gets a spectral cut, and then every fourth. */
enum { FEW_CLUSTERS = 12, SPECTRAL_STRIDE = 4, MEANS_CLUSTERS = 6, RUNGS_MAX = 24, PARENTS = 3 };
static const double RESOLUTION_FIRST = 1 / 16.0;
static const Aim GROUPS = {0};

static const Proposal *best_with(const Proposals *proposals, size_t clusters, Aim aim) {
    return proposals_best(proposals, clusters, clusters, aim);
}

/* The first eigenvectors of a long, thin cluster run along it, and may come before the one that
 * parts two clusters. So finer cuts are merged back. */
static bool cut_by_spectrum(Proposals *proposals, Task *task) {
    bool ok = true;
    for (size_t clusters = 2; ok && clusters <= (size_t)SPECTRAL_CLUSTERS;
         clusters += clusters < FEW_CLUSTERS ? 1 : SPECTRAL_STRIDE) {
        size_t before = proposals->count;
        ok = propose_spectral(proposals, clusters, task);
        if (ok && proposals->count > before && clusters % SPECTRAL_STRIDE == 0 &&
            step_runs("merges"))
            ok = propose_chain(proposals, &proposals->items[before], MERGE_NCUT, clusters / 3,
                               clusters, task);
    }
    return ok;
}

/* Raises the resolution until the communities are small, or well past the best number. */
static bool climb_resolutions(Proposals *proposals, Task *task) {
    size_t nodes = proposals->overview->sketch.graph.nodes, found = 0;
    double resolution = RESOLUTION_FIRST;
    bool ok = true;
    for (size_t rung = 0; ok && rung < RUNGS_MAX && step_runs("communities"); rung++) {
        size_t before = proposals->count;
        ok = propose_communities(proposals, resolution, false, &found, task);
        if (ok && proposals->count > before && found > FEW_CLUSTERS && step_runs("merges"))
            ok = propose_chain(proposals, &proposals->items[before], MERGE_NCUT, 2, 0, task);
        size_t enough = 2 * size_max((size_t)SPECTRAL_CLUSTERS, verdict_clusters(proposals));
        if (found >= size_min(enough, nodes / 3))
            break;
        resolution *= RESOLUTION_STEP;
    }
    return ok;
}

static bool try_means(Proposals *proposals, size_t least, size_t most, Task *task) {
    bool ok = true;
    for (size_t clusters = least; ok && clusters <= most; clusters++)
        ok = propose_means(proposals, clusters, 0, task);
    return ok;
}

bool search_briefly(Proposals *proposals, Task *task) {
    return propose_components(proposals, task) &&
           (!step_runs("agglomeration") || propose_chain(proposals, NULL, MERGE_WARD, 2, 0, task));
}

bool search_widely(Proposals *proposals, Task *task) {
    return cut_by_spectrum(proposals, task) && climb_resolutions(proposals, task) &&
           try_means(proposals, 2, MEANS_CLUSTERS, task);
}

bool search_merges(Proposals *proposals, const Proposal *finer, Task *task) {
    return propose_chain(proposals, finer, MERGE_WARD, 2, size_min(finer->clusters, FEW_CLUSTERS),
                         task);
}

bool search_segments(Proposals *proposals, Task *task) {
    return try_means(proposals, MEANS_CLUSTERS + 1, SEGMENTS_MAX, task);
}

/* The best of those with the fewest clusters above `clusters`, or NULL. */
static const Proposal *next_finer(const Proposals *proposals, size_t clusters) {
    size_t fewest = SIZE_MAX;
    for (size_t i = 0; i < proposals->count; i++)
        if (proposals->items[i].clusters > clusters)
            fewest = size_min(fewest, proposals->items[i].clusters);
    return best_with(proposals, fewest, GROUPS);
}

/* Communities grow in number about as the resolution does. */
static bool aim_communities(Proposals *proposals, size_t clusters, Task *task) {
    const Proposal *near = NULL;
    for (const Proposal *one = proposals->items; one < proposals->items + proposals->count; one++)
        if (one->resolution > 0 && (!near || one->clusters <= clusters))
            near = one;
    if (!near)
        return true;
    double resolution = near->resolution;
    size_t found = near->clusters, before = proposals->count;
    bool ok = true;
    for (size_t tries = 0; ok && tries < PARENTS && (tries == 0 || found < clusters); tries++) {
        resolution *= pow((double)clusters / (double)found, 1 + (double)tries);
        before = proposals->count;
        ok = propose_communities(proposals, resolution, true, &found, task);
    }
    return ok && (found <= clusters || proposals->count == before ||
                  propose_merged(proposals, &proposals->items[before], MERGE_WARD, clusters, task));
}

static bool merge_down(Proposals *proposals, size_t clusters, Task *task) {
    const Proposal *parents[PARENTS] = {proposals_best(proposals, clusters + 1, SIZE_MAX, GROUPS),
                                        next_finer(proposals, clusters),
                                        next_finer(proposals, clusters + clusters / 2 + 1)};
    bool ok = true;
    for (size_t i = 0; ok && i < PARENTS && step_runs("merges"); i++)
        if (parents[i] && (i == 0 || parents[i] != parents[0]))
            ok = propose_merged(proposals, parents[i], MERGE_WARD, clusters, task) &&
                 propose_merged(proposals, parents[i], MERGE_SMALLEST, clusters, task);
    return ok && (best_with(proposals, clusters, GROUPS) ||
                  propose_merged(proposals, NULL, MERGE_WARD, clusters, task));
}

static bool redraw(Proposals *proposals, size_t clusters, Aim aim, Task *task) {
    const Proposal *by_graph = best_with(proposals, clusters, GROUPS);
    if (!propose_redrawn(proposals, by_graph, DRAWN_BY_MEANS, task) ||
        !propose_means(proposals, clusters, 1, task))
        return false;
    const Proposal *compact = best_with(proposals, clusters, (Aim){.kind = AIM_SEGMENTS});
    if (aim.kind == AIM_SEGMENTS)
        return propose_means(proposals, clusters, 2, task) &&
               propose_means(proposals, clusters, 3, task);
    return propose_redrawn(proposals, by_graph, DRAWN_BY_MIXTURE, task) &&
           (compact == by_graph || propose_redrawn(proposals, compact, DRAWN_BY_MIXTURE, task));
}

bool search_closely(Proposals *proposals, size_t clusters, Aim aim, const Proposal **best,
                    Task *task) {
    bool ok = propose_spectral(proposals, clusters, task) &&
              aim_communities(proposals, clusters, task) && merge_down(proposals, clusters, task) &&
              redraw(proposals, clusters, aim, task);
    aim.settled = true;
    *best = best_with(proposals, clusters, aim);
    return ok;
}

static bool would_do_as_segments(const Proposals *proposals, const Proposal *groups) {
    for (size_t i = 0; i < groups->clusters; i++)
        if (groups->measures[i].share > SEGMENT_SHARE)
            return false;
    const Proposal *compact = best_with(proposals, groups->clusters, (Aim){.kind = AIM_SEGMENTS});
    return groups->explained >= compact->explained / 2;
}

bool search_faint_groups(Proposals *proposals, size_t clusters, const Proposal **best, Task *task) {
    if (!search_closely(proposals, clusters, GROUPS, best, task))
        return false;
    *best = would_do_as_segments(proposals, *best) ? *best : NULL;
    return true;
}
