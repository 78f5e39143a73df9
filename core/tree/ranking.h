/* The best partition for each number of clusters, from which levels and alternatives are taken. */
#pragma once

#include "core/tree/offers.h"
#include "core/tree/proposals.h"

typedef struct {
    const int32_t *labels; /* borrowed */
    bool of_sketch;        /* whether they label the sketch's nodes, or else the data's */
    size_t clusters;
    double score, entropy;
} Ranked;

/* Best first. */
typedef struct {
    Ranked *items;
    size_t count;
} Ranking;

/* These rank the partitions that have two to `most` clusters. */
bool ranking_of_proposals(const Proposals *proposals, Aim aim, size_t most, Ranking *ranking,
                          Error *error);
bool ranking_of_offers(const Offers *offers, const DataGraph *data, size_t most, Ranking *ranking,
                       Error *error);
void ranking_free(Ranking *ranking);

/* The entropy of labels of the data's nodes, in nats. */
bool data_entropy(const DataGraph *data, const int32_t *labels, size_t clusters, double *entropy,
                  Error *error);

/* Picks up to TREE_LEVELS_MAX partitions that differ enough, the answer among them, and puts them
 * in order from coarse to fine. Returns their number. */
size_t ranking_pick_levels(const Ranking *ranking, Ranked answer, Ranked *levels);
