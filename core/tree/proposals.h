/* The partitions that have been proposed for one overview, each measured once. */
#pragma once

#include "core/partition/cohesion.h"
#include "core/tree/overview.h"
#include "core/tree/score.h"

enum { PROPOSALS_MAX = 512, MEASURING_THREADS = 4 };

typedef struct KnownCluster KnownCluster;

typedef struct {
    Overview *overview; /* borrowed */
    Proposal *items;    /* they never move */
    size_t count;
    Cohesion *cohesions[MEASURING_THREADS]; /* made when first needed */
    KnownCluster *known;                    /* many proposals share most of their clusters */
} Proposals;

bool proposals_create(Proposals *proposals, Overview *overview, Error *error);
void proposals_free(Proposals *proposals);

/* Adds a copy of a draft, of which only the labels, `clusters`, `drawer` and `resolution` are read.
 * It may have empty clusters. One that is there already, or has no second cluster, is left out. */
bool proposals_add(Proposals *proposals, Proposal draft, Task *task);

/* The best one with `least` to `most` clusters, or NULL. Ties go to the earlier one. */
const Proposal *proposals_best(const Proposals *proposals, size_t least, size_t most, Aim aim);

/* The first final one with that many clusters, or NULL. Later proposals do not change it. */
const Proposal *proposals_final(const Proposals *proposals, size_t clusters);

enum { LEADERS_MAX = 24 };

/* The best proposals, best first. */
typedef struct {
    const Proposal *proposals[LEADERS_MAX + 1];
    double scores[LEADERS_MAX + 1];
    size_t count;
} Leaders;

Leaders proposals_leaders(const Proposals *proposals, size_t least, size_t most, Aim aim);
