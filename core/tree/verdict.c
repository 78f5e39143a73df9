#include "core/tree/verdict.h"

#include "core/base/tuning.h"

static const Proposal *best_for(const Proposals *proposals, AimKind kind) {
    return proposals_best(proposals, 2, SIZE_MAX, (Aim){.kind = kind});
}

double verdict_evidence(const Proposals *proposals) {
    const Proposal *best = best_for(proposals, AIM_GROUPS);
    return best ? best->belief.score / CHANCE_SCORE : 0;
}

size_t verdict_clusters(const Proposals *proposals) {
    const Proposal *best = best_for(proposals, AIM_GROUPS);
    return best && best->belief.score > CHANCE_SCORE ? best->clusters : 1;
}

/* A few rows far from one blob score as little as chance does, and are a natural group all the
 * same. They make no useful segment. */
Aim verdict_aim(const Proposals *proposals, Goal goal) {
    bool placed = proposals->overview->sketch.centers.cols > 0;
    bool grouped = verdict_evidence(proposals) > 1;
    if (placed && (goal == GOAL_SEGMENTS || (goal == GOAL_AUTO && !grouped)))
        return (Aim){.kind = AIM_SEGMENTS};
    const Proposal *sure = best_for(proposals, AIM_SURE_GROUPS);
    bool only_sure = !grouped && sure && belief_is_sure(sure->belief);
    return (Aim){.kind = only_sure ? AIM_SURE_GROUPS : AIM_GROUPS};
}

StructureVerdict verdict_find(const Proposals *proposals, Aim aim, const Proposal *answer) {
    if (aim.kind != AIM_SURE_GROUPS && verdict_evidence(proposals) <= 1)
        return VERDICT_NONE;
    return answer && answer->belief.mean >= CLEAR_BELIEF ? VERDICT_CLEAR : VERDICT_WEAK;
}
