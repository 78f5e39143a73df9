#include "core/tree/stability.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/graph/measure.h"
#include "core/partition/kmeans.h"
#include "core/partition/labels.h"
#include "core/partition/moves.h"
#include "core/tree/measure.h"

enum { RESAMPLES = 3, RIVALS = 4 };
/* A node that is dropped keeps a trace of its weight, so that it still gets a label. */
static const double DROPPED_SHARE = 0.2, TRACE = 1e-3;
/* A proposal under this share of the best score is no rival. */
static const double RIVAL_SHARE = 0.7;

/* A sketch with weights, volumes and digests of its own; the rest is borrowed. */
static bool resample_create(const Sketch *sketch, Sketch *resample, Error *error) {
    *resample = (Sketch){.graph = sketch->graph, .centers = sketch->centers};
    resample->graph.weights = NULL;
    return NEW(resample->graph.weights, graph_entries(&sketch->graph), error) &&
           NEW(resample->volumes, sketch->graph.nodes, error) &&
           NEW(resample->digests, sketch->graph.nodes, error);
}

static void resample_free(Sketch *resample) {
    free(resample->graph.weights);
    free(resample->volumes);
    free(resample->digests);
}

/* Fills the weight of the rows that each node keeps, too. */
static void resample_draw(const Sketch *sketch, Random *random, Sketch *resample, double *rows) {
    const Graph *graph = &sketch->graph;
    for (size_t node = 0; node < graph->nodes; node++)
        rows[node] = random_uniform(random) < DROPPED_SHARE ? TRACE : 1;
    for (size_t node = 0; node < graph->nodes; node++) {
        for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++)
            resample->graph.weights[entry] =
                graph->weights[entry] * (float)(rows[node] * rows[graph->targets[entry]]);
        double inside = fmax(sketch->volumes[node] - graph_degree(graph, node), 0);
        resample->volumes[node] =
            graph_degree(&resample->graph, node) + (1 - DROPPED_SHARE) * rows[node] * inside;
    }
    for (size_t node = 0; node < graph->nodes; node++) {
        resample->digests[node] = sketch->digests[node];
        resample->digests[node].scatter *= rows[node];
        rows[node] = resample->digests[node].rows *= rows[node];
    }
}

/* The best proposal for each of the best numbers of clusters, or else the answer. */
static size_t pick_rivals(const Proposals *proposals, const Proposal *answer, size_t least,
                          size_t most, Aim aim, const Proposal **rivals) {
    Leaders leaders = proposals_leaders(proposals, least, most, aim);
    size_t count = 0;
    for (size_t i = 0; i < leaders.count && count < RIVALS; i++) {
        const Proposal *one = leaders.proposals[i];
        if (leaders.scores[i] >= RIVAL_SHARE * leaders.scores[0] &&
            one == proposals_best(proposals, one->clusters, one->clusters, aim))
            rivals[count++] = one;
    }
    rivals[0] = count ? rivals[0] : answer;
    return size_max(count, 1);
}

static bool move_boundaries(const Sketch *resample, Proposal *trial, Task *task) {
    Cut cut = {0};
    bool ok = cut_create(&cut, resample->graph.nodes, trial->clusters, &task->error);
    if (ok)
        memcpy(cut.labels, trial->labels, cut.nodes * sizeof *cut.labels);
    cut.resolution = trial->resolution;
    ok = ok && cut_measure(&cut, sketch_network(resample), task) &&
         cut_improve(&cut, sketch_network(resample), task);
    if (ok)
        memcpy(trial->labels, cut.labels, cut.nodes * sizeof *cut.labels);
    cut_free(&cut);
    return ok;
}

/* k-means starts anew, because on a continuum its start decides where the boundaries fall. */
static bool start_means(const Sketch *resample, const double *rows, uint64_t seed, Proposal *trial,
                        Task *task) {
    KMeans run = {0};
    KMeansPlan plan = {
        .clusters = trial->clusters, .weights = rows, .seed = seed, .tolerance = 1e-3};
    bool ok = kmeans(&resample->centers, plan, &run, task);
    if (ok && run.occupied == trial->clusters)
        memcpy(trial->labels, run.labels, resample->graph.nodes * sizeof *run.labels);
    kmeans_free(&run);
    return ok;
}

static void trial_free(Proposal *trial) {
    free(trial->labels);
    free(trial->measures);
    *trial = (Proposal){0};
}

/* The clusters keep their cohesions, which are costly and change little. */
static bool adapt(const Sketch *resample, const double *rows, uint64_t seed, const Proposal *rival,
                  Aim aim, Proposal *trial, Task *task) {
    size_t nodes = resample->graph.nodes;
    *trial = *rival;
    trial->measures = NULL;
    if (!NEW(trial->labels, nodes, &task->error) ||
        !NEW(trial->measures, rival->clusters, &task->error))
        return false;
    memcpy(trial->labels, rival->labels, nodes * sizeof *trial->labels);
    memcpy(trial->measures, rival->measures, rival->clusters * sizeof *trial->measures);
    bool by_means = aim.kind == AIM_SEGMENTS;
    return (by_means ? start_means(resample, rows, seed, trial, task)
                     : move_boundaries(resample, trial, task)) &&
           proposal_measure(trial, resample, task);
}

static bool find_winner(const Sketch *resample, const double *rows, uint64_t seed,
                        const Proposal **rivals, size_t count, Aim aim, Proposal *winner,
                        Task *task) {
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        Proposal trial = {0};
        ok = adapt(resample, rows, seed, rivals[i], aim, &trial, task);
        if (ok && (i == 0 || proposal_score(&trial, aim) > proposal_score(winner, aim))) {
            trial_free(winner);
            *winner = trial;
        } else {
            trial_free(&trial);
        }
    }
    return ok;
}

bool stability_measure(const Proposals *proposals, const Proposal *answer, size_t least,
                       size_t most, Aim aim, double *stability, Task *task) {
    const Sketch *sketch = &proposals->overview->sketch;
    const Proposal *rivals[RIVALS];
    size_t count = pick_rivals(proposals, answer, least, most, aim, rivals);
    /* Without a rival or a boundary, there is nothing that a resample could change. */
    *stability = 1;
    if (count == 1 && rivals[0] == answer && aim.kind != AIM_SEGMENTS && proposal_is_final(answer))
        return true;
    Sketch resample;
    Random random = {0};
    double *rows = NULL, sum = 0;
    bool ok = resample_create(sketch, &resample, &task->error) &&
              NEW(rows, sketch->graph.nodes, &task->error);
    for (size_t i = 0; ok && i < RESAMPLES; i++) {
        Proposal winner = {0};
        double agreement = 0;
        resample_draw(sketch, &random, &resample, rows);
        ok =
            find_winner(&resample, rows, random_bits(&random), rivals, count, aim, &winner, task) &&
            labels_agreement(answer->labels, answer->clusters, winner.labels, winner.clusters, rows,
                             sketch->graph.nodes, &agreement, &task->error);
        sum += fmin(fmax(agreement, 0), 1);
        trial_free(&winner);
    }
    *stability = sum / RESAMPLES;
    resample_free(&resample);
    free(rows);
    return ok;
}
