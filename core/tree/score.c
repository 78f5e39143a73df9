#include "core/tree/score.h"

#include <math.h>

#include "core/base/tuning.h"

/* Fisher's separation of the halves of a Gaussian and of a uniform cluster. */
static const double GAUSSIAN_GAP = 1.3, UNIFORM_GAP = 1.7;
/* Beyond this the halves are plainly two, and the graph shows it. */
static const double PLAIN_GAP = 2.3;
/* From a silhouette of 1 less this on, a cluster is as tight as any. */
static const double TIGHTEST = 0.2;
/* Small enough that a partition with a doubtful cluster loses to any without. */
static const double DOUBTFUL_SHARE = 1e-6;
/* Clusters are about even if they tell this share of what equal ones would. */
static const double EVEN_SHARE = 0.95;

/* In a plane every cut through a blob leaks little, so the cluster's own shape says more. */
static double odds_in_a_plane(const ClusterMeasure *cluster) {
    const Inside *inside = &cluster->inside;
    double density = fmin(fmax(cluster->density, DENSITY_MIN), 1);
    double gap = fmin(fmax(inside->gap, GAUSSIAN_GAP), PLAIN_GAP) - UNIFORM_GAP;
    double narrowness = fmin(inside->bottleneck / inside->cohesion, 1);
    return SCORE_PER_FLATNESS + (step_runs("sparseness") ? SCORE_PER_DENSITY * log(density) : 0) +
           (step_runs("halves") ? SCORE_PER_GAP * gap : 0) +
           (step_runs("bottleneck") ? SCORE_PER_BOTTLENECK * log(narrowness) : 0);
}

/* No edge says that separate pieces belong together, so only their nearness can. A silhouette of a
 * half is the usual sign of it. */
static double belief_in_pieces(const ClusterMeasure *cluster) {
    const double strays = 0.1, least = 0.25;
    return cluster->inside.detached > strays ? fmin(fmax(2 * cluster->separation, least), 1) : 1;
}

static double cluster_belief(const ClusterMeasure *cluster, bool allowed) {
    double drawn = DRAWN_LEAK + cluster->flatness * (DRAWN_LEAK_IN_A_PLANE - DRAWN_LEAK);
    double leak = (allowed ? drawn : 1) * cluster->leak + CHANCE_LEAK / cluster->points;
    double looseness = fmin(fmax(1 - cluster->separation, TIGHTEST), 1);
    double odds = SCORE_BIAS + SCORE_PER_LEAK * log(leak / cluster->inside.cohesion) +
                  cluster->flatness * odds_in_a_plane(cluster) +
                  (1 - cluster->flatness) * SCORE_PER_SEPARATION * cluster->separation / looseness -
                  CHANCE_ODDS * looseness * looseness / cluster->points;
    return belief_in_pieces(cluster) / (1 + exp(-odds));
}

static double information(const ClusterMeasure *cluster) {
    return cluster->share * pow(fmax(-log(cluster->share), 0), SURPRISE_POWER);
}

static double all_information(const Proposal *proposal) {
    double sum = 0;
    for (size_t i = 0; i < proposal->clusters; i++)
        sum += information(&proposal->measures[i]);
    return sum;
}

/* A tiny cluster adds almost nothing to the score, so even a slight doubt must outweigh it. Only
 * one that is beyond doubt is free. */
static double price_of_doubt(double doubt) {
    return pow(doubt, DOUBT_POWER) * doubt / (doubt + SURE_DOUBT * SURE_DOUBT);
}

Belief proposal_believe(const Proposal *proposal, bool allowed) {
    double even_clusters = exp(proposal_entropy(proposal)), believed = 0, crumbs = 0, least = 1;
    for (size_t i = 0; i < proposal->clusters; i++) {
        const ClusterMeasure *cluster = &proposal->measures[i];
        double belief = cluster_belief(cluster, allowed);
        believed += information(cluster) * belief;
        crumbs += fmax(1 - cluster->share * even_clusters, 0) * price_of_doubt(1 - belief);
        least = fmin(least, belief);
    }
    double all = all_information(proposal), price = step_runs("crumbs") ? CRUMB_PRICE : 0;
    return (Belief){.score = believed / pow(1 + crumbs / even_clusters, price),
                    .mean = all > 0 ? believed / all : 0,
                    .least = least};
}

static double segments_score(const Proposal *proposal) {
    return proposal->explained * all_information(proposal) /
           pow((double)proposal->clusters, SEGMENT_PRICE);
}

double proposal_score(const Proposal *proposal, Aim aim) {
    if (aim.kind == AIM_SEGMENTS)
        return segments_score(proposal);
    bool allowed = aim.settled && proposal->drawer == DRAWN_BY_MIXTURE;
    Belief belief = allowed ? proposal_believe(proposal, true) : proposal->belief;
    bool doubtful = aim.kind == AIM_SURE_GROUPS && !belief_is_sure(proposal->belief);
    return doubtful ? DOUBTFUL_SHARE * belief.score : belief.score;
}

double proposal_entropy(const Proposal *proposal) {
    double entropy = 0;
    for (size_t i = 0; i < proposal->clusters; i++)
        entropy -= proposal->measures[i].share * log(proposal->measures[i].share);
    return entropy;
}

bool proposal_is_final(const Proposal *proposal) {
    for (size_t i = 0; i < proposal->clusters; i++)
        if (proposal->measures[i].leak * proposal->measures[i].points > 0.5)
            return false;
    double most = pow(log((double)proposal->clusters), SURPRISE_POWER);
    return proposal->belief.mean >= CLEAR_BELIEF && all_information(proposal) >= EVEN_SHARE * most;
}
