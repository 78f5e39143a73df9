/* Several proposals often score nearly alike, and chance decides which is best. So among those, the
 * one that agrees most with the others is taken: the choice of least expected loss. */
#pragma once

#include "core/tree/proposals.h"

typedef struct {
    const Proposal *chosen; /* NULL if no proposal has a number of clusters in the range */
    double agreement;       /* its mean ARI with the others, weighed by their scores */
} Consensus;

/* Among the proposals with `least` to `most` clusters. */
bool consensus_find(const Proposals *proposals, size_t least, size_t most, Aim aim,
                    Consensus *consensus, Task *task);
