#include "core/tree/score.h"

#include <math.h>

#include "core/base/tuning.h"

/* A few points may show no leak by chance, and among many the search will find some that do. */
static double cluster_belief(const ClusterMeasure *cluster, double leak_counted) {
    double leak = leak_counted * cluster->leak + CHANCE_LEAK / cluster->points;
    double odds = SCORE_BIAS - SCORE_PER_LEAK * log(leak / cluster->cohesion) +
                  SCORE_PER_FLATNESS * cluster->flatness +
                  SCORE_PER_SEPARATION * (1 - cluster->flatness) * cluster->separation -
                  CHANCE_ODDS / cluster->points;
    return 1 / (1 + exp(-odds));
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

static double believed_information(const Proposal *proposal, double leak_counted) {
    double sum = 0;
    for (size_t i = 0; i < proposal->clusters; i++)
        sum += information(&proposal->measures[i]) *
               cluster_belief(&proposal->measures[i], leak_counted);
    return sum;
}

static double segments_score(const Proposal *proposal) {
    return proposal->explained * all_information(proposal) /
           pow((double)proposal->clusters, SEGMENT_PRICE);
}

double proposal_score(const Proposal *proposal, Aim aim) {
    bool allowed = aim.settled && proposal->drawer == DRAWN_BY_MIXTURE;
    double groups = believed_information(proposal, allowed ? DRAWN_LEAK : 1);
    return pow(groups, 1 - aim.compactness) * pow(segments_score(proposal), aim.compactness);
}

double proposal_belief(const Proposal *proposal) {
    double all = all_information(proposal);
    return all > 0 ? believed_information(proposal, 1) / all : 0;
}

double proposal_entropy(const Proposal *proposal) {
    double entropy = 0;
    for (size_t i = 0; i < proposal->clusters; i++)
        entropy -= proposal->measures[i].share * log(proposal->measures[i].share);
    return entropy;
}
