#include "core/tree/verdict.h"

#include <math.h>

#include "core/base/tuning.h"

double verdict_evidence(const Proposals *proposals) {
    double highest = 0;
    for (const Proposal *one = proposals->items; one < proposals->items + proposals->count; one++) {
        double belief = proposal_belief(one) * fmin(proposal_entropy(one) / 0.4, 1);
        highest = fmax(highest, belief);
    }
    return highest / CHANCE_BELIEF;
}

StructureVerdict verdict_find(const Proposals *proposals) {
    const Proposal *best = proposals_best(proposals, 2, SIZE_MAX, (Aim){0});
    if (best && proposal_belief(best) >= CLEAR_BELIEF)
        return VERDICT_CLEAR;
    return verdict_evidence(proposals) > 1 ? VERDICT_WEAK : VERDICT_NONE;
}
