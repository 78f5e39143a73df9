/* Whether the data has groups at all, and so what to look for. */
#pragma once

#include "core/base/options.h"
#include "core/tree/proposals.h"
#include "core/tree/tree.h"

/* The best score as groups, over what chance gives one blob: above 1 if it beats it. */
double verdict_evidence(const Proposals *proposals);

/* How many clusters that best proposal has if it beats chance, and otherwise 1. */
size_t verdict_clusters(const Proposals *proposals);

/* The number of clusters plays no part, so that giving the one that was found changes nothing. */
Aim verdict_aim(const Proposals *proposals, Goal goal);

/* How distinct the clusters of `answer` are. It is one of the proposals, or NULL for one cluster.
 */
StructureVerdict verdict_find(const Proposals *proposals, Aim aim, const Proposal *answer);
