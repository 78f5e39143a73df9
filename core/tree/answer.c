#include "core/tree/answer.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/tuning.h"
#include "core/partition/moves.h"
#include "core/partition/redraw.h"
#include "core/tree/consensus.h"
#include "core/tree/search.h"
#include "core/tree/stability.h"
#include "core/tree/verdict.h"

/* Unless asked for, clusters have this many points on average. */
enum { CLUSTER_POINTS_MIN = 3, FINER_SKETCH = 4, LIFTED_ROUNDS = 4, FOUND_CLUSTERS_MAX = 1000 };

static size_t most_clusters(const DataGraph *data) {
    return data->graph->nodes / CLUSTER_POINTS_MIN;
}

/* A spectral cut into very small parts is no better than the communities, and costs more. */
static size_t spectral_clusters(const DataGraph *data) {
    double fitting = (double)data->graph->nodes / SKETCH_NODES_PER_CLUSTER;
    return (size_t)fmin(fmax(fitting, SEGMENTS_MAX), SPECTRAL_CLUSTERS);
}

/* A graph that falls apart by itself into the clusters leaves no border to draw. */
static const Proposal *final_proposal(const DataGraph *data, const Answer *answer,
                                      size_t clusters) {
    return data->pieces == clusters ? proposals_final(&answer->proposals, clusters) : NULL;
}

static bool search_sketch(const DataGraph *data, const Options *options, size_t nodes,
                          Answer *answer, Task *task) {
    Proposals *proposals = &answer->proposals;
    proposals_free(proposals);
    overview_free(&answer->overview);
    if (!overview_create(data, nodes, &answer->overview, task) ||
        !proposals_create(proposals, &answer->overview, &task->error) ||
        !search_briefly(proposals, task))
        return false;
    const Proposal *asked = final_proposal(data, answer, options->clusters);
    if (asked && options->goal != GOAL_SEGMENTS)
        return search_merges(proposals, asked, task);
    return overview_solve(&answer->overview, spectral_clusters(data) + 1, task) &&
           search_widely(proposals, task);
}

/* Starts again on a finer sketch for as long as the clusters have few nodes each. */
static bool search_until_fine(const DataGraph *data, const Options *options, Answer *answer,
                              Task *task) {
    for (size_t nodes = (size_t)SKETCH_NODES;; nodes *= FINER_SKETCH) {
        if (!search_sketch(data, options, nodes, answer, task))
            return false;
        size_t clusters = size_max(verdict_clusters(&answer->proposals), options->clusters);
        size_t made = answer->overview.sketch.graph.nodes;
        if (made == data->graph->nodes ||
            SKETCH_NODES_PER_CLUSTER * (double)size_min(clusters, FOUND_CLUSTERS_MAX) <=
                (double)made)
            return true;
    }
}

/* Too few points for two clusters are one, unless each has so many rows that it is a cluster. */
static size_t count_few_points(const DataGraph *data, size_t most) {
    size_t nodes = data->graph->nodes;
    return data_rows(data) >= CLUSTER_POINTS_MIN * (double)nodes ? size_min(nodes, most) : 1;
}

static size_t count_clusters(const DataGraph *data, const Options *options, const Answer *answer,
                             Consensus consensus) {
    if (options->clusters)
        return options->clusters;
    if (most_clusters(data) < 2)
        return count_few_points(data, options->max_clusters);
    bool one = options->goal == GOAL_GROUPS && answer->structure.verdict == VERDICT_NONE;
    return one || !consensus.chosen ? 1 : consensus.chosen->clusters;
}

static bool lift_by_graph(const DataGraph *data, const Proposal *best, Answer *answer, Task *task) {
    const Overview *overview = &answer->overview;
    Cut cut = {0};
    bool ok = cut_create(&cut, overview->sketch.graph.nodes, best->clusters, &task->error);
    if (ok)
        memcpy(cut.labels, best->labels, cut.nodes * sizeof *cut.labels);
    cut.resolution = best->resolution;
    ok = ok && cut_measure(&cut, overview->exact, task) &&
         cut_lift(&cut, &overview->hierarchy, data->graph, task);
    if (ok)
        memcpy(answer->labels, cut.labels, cut.nodes * sizeof *cut.labels);
    cut_free(&cut);
    return ok;
}

/* Carries a proposal to the data's nodes, and has whoever drew it draw the finer boundaries. */
static bool lift(const DataGraph *data, const Proposal *best, Answer *answer, Task *task) {
    size_t nodes = data->graph->nodes;
    for (size_t node = 0; node < nodes; node++)
        answer->labels[node] = best->labels[answer->overview.sketch_node[node]];
    Drawing drawing = {&data->points, data->masses, best->clusters, answer->labels};
    bool drawn = false;
    if (best->drawer == DRAWN_BY_MEANS)
        return redraw_by_means(&drawing, &drawn, task);
    if (best->drawer == DRAWN_BY_GRAPH)
        return lift_by_graph(data, best, answer, task);
    bool ok = NEW(answer->certainty, nodes, &task->error) &&
              redraw_by_mixture(&drawing, LIFTED_ROUNDS, answer->certainty, &drawn, task);
    for (size_t node = 0; ok && !drawn && node < nodes; node++)
        answer->certainty[node] = 1;
    return ok;
}

static double ranked_score(const Ranking *ranking, const Proposal *best, Aim aim) {
    for (size_t i = 0; i < ranking->count; i++)
        if (ranking->items[i].clusters == best->clusters)
            return ranking->items[i].score;
    return proposal_score(best, aim);
}

/* Whoever names a number of their own may know of groups that are too faint to beat chance. But a
 * logarithm spreads an amount's small values into steps, whose gaps mean nothing. */
static bool may_have_faint_groups(const DataGraph *data, const Options *options, Aim aim,
                                  const Answer *answer) {
    return options->goal == GOAL_AUTO && aim.kind == AIM_SEGMENTS && !data->unskewed &&
           options->clusters && options->clusters != answer->unlimited;
}

static bool settle(const DataGraph *data, const Options *options, Aim aim, Answer *answer,
                   Task *task) {
    const Proposal *best =
        aim.kind == AIM_SEGMENTS ? NULL : final_proposal(data, answer, answer->clusters);
    size_t given = options->clusters;
    Aim drawn = aim;
    if (may_have_faint_groups(data, options, aim, answer) &&
        !search_faint_groups(&answer->proposals, answer->clusters, &best, task))
        return false;
    if (best && aim.kind == AIM_SEGMENTS)
        drawn.kind = AIM_GROUPS;
    if (!best && !search_closely(&answer->proposals, answer->clusters, aim, &best, task))
        return false;
    answer->score = ranked_score(&answer->ranking, best, aim);
    if (answer->structure.verdict != VERDICT_NONE)
        answer->structure.verdict = verdict_find(&answer->proposals, aim, best);
    return stability_measure(&answer->proposals, best, given ? given : 2,
                             given ? given : size_min(options->max_clusters, most_clusters(data)),
                             drawn, &answer->structure.stability, task) &&
           lift(data, best, answer, task);
}

/* One cluster wins by as much as the best split falls short of being believed. */
static void take_one_cluster(Answer *answer) {
    double best = answer->ranking.count ? answer->ranking.items[0].score : 1;
    answer->score = best * fmax(1 / verdict_evidence(&answer->proposals), 1);
    answer->score = isfinite(answer->score) ? answer->score : 1;
    answer->structure.stability = 1;
}

/* Notes the number of clusters that would have been chosen without the limit `most`. */
static bool consult(const DataGraph *data, size_t most, Aim aim, Consensus *consensus,
                    Answer *answer, Task *task) {
    size_t all = size_min(most_clusters(data), aim.kind == AIM_SEGMENTS ? SEGMENTS_MAX : SIZE_MAX);
    if (!consensus_find(&answer->proposals, 2, all, aim, consensus, task))
        return false;
    answer->unlimited = consensus->chosen ? consensus->chosen->clusters : 1;
    return answer->unlimited <= most ||
           consensus_find(&answer->proposals, 2, most, aim, consensus, task);
}

bool answer_find(const DataGraph *data, const Options *options, Answer *answer, Task *task) {
    *answer = (Answer){0};
    task_enter(task, STAGE_EIGEN);
    if (!search_until_fine(data, options, answer, task))
        return false;
    task_enter(task, STAGE_ASSIGN);
    Aim aim = verdict_aim(&answer->proposals, options->goal);
    answer->structure.verdict = verdict_find(&answer->proposals, aim, NULL);
    size_t most = size_min(size_max(options->max_clusters, options->clusters), most_clusters(data));
    if ((aim.kind == AIM_SEGMENTS && !search_segments(&answer->proposals, task)) ||
        !ranking_of_proposals(&answer->proposals, aim, most, &answer->ranking, &task->error) ||
        !NEW_ZEROED(answer->labels, data->graph->nodes, &task->error))
        return false;
    Consensus consensus;
    if (!consult(data, most, aim, &consensus, answer, task))
        return false;
    answer->clusters = count_clusters(data, options, answer, consensus);
    if (answer->clusters == 1) {
        take_one_cluster(answer);
        return true;
    }
    if (!settle(data, options, aim, answer, task))
        return false;
    /* Resamples of the coarse graph miss the proposals that other rows would have led to. */
    if (!options->clusters && consensus.chosen)
        answer->structure.stability =
            (answer->structure.stability + fmax(consensus.agreement, 0)) / 2;
    return true;
}

static const Offer *best_offer(const Offers *offers, size_t least, size_t most) {
    const Offer *best = NULL;
    for (const Offer *offer = offers->items; offer < offers->items + offers->count; offer++)
        if (offer->clusters >= least && offer->clusters <= most &&
            (!best || offer->score > best->score))
            best = offer;
    return best;
}

bool answer_take_offer(const DataGraph *data, const Options *options, const Offers *offers,
                       Answer *answer, Task *task) {
    Error *error = &task->error;
    size_t nodes = data->graph->nodes, most = size_max(options->max_clusters, options->clusters);
    const Offer *best = best_offer(offers, options->clusters, options_most_clusters(options));
    *answer = (Answer){0};
    if (!best)
        return true;
    answer->clusters = best->clusters;
    answer->unlimited = best_offer(offers, 1, SIZE_MAX)->clusters;
    answer->score = best->score;
    answer->structure = offers->structure;
    if (!NEW(answer->labels, nodes, error) ||
        (best->certainty && !NEW(answer->certainty, nodes, error)))
        return false;
    memcpy(answer->labels, best->labels, nodes * sizeof *answer->labels);
    if (best->certainty)
        memcpy(answer->certainty, best->certainty, nodes * sizeof *answer->certainty);
    return overview_create(data, (size_t)SKETCH_NODES, &answer->overview, task) &&
           ranking_of_offers(offers, data, most, &answer->ranking, error);
}

void answer_free(Answer *answer) {
    free(answer->labels);
    free(answer->certainty);
    ranking_free(&answer->ranking);
    proposals_free(&answer->proposals);
    overview_free(&answer->overview);
    *answer = (Answer){0};
}
