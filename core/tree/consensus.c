#include "core/tree/consensus.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/tuning.h"
#include "core/partition/labels.h"

/* A vote of less weight than this changes nothing. */
static const double WEIGHT_MIN = 1e-3;

/* The less the best is doubted, the less the others count. They are then only its own merges. */
static double weight_of(const Leaders *voters, size_t voter) {
    double doubt = fmax(1 - voters->proposals[0]->belief.mean, SURE_DOUBT);
    return voter == 0 ? 1
                      : pow(voters->scores[voter] / voters->scores[0], VOTE_POWER / sqrt(doubt));
}

/* Fills each voter's agreement, and drops those whose votes are too light. */
static bool count_votes(const Overview *overview, Leaders *voters, double *agreements, Task *task) {
    double total = 0;
    for (size_t i = 0; i < voters->count; i++) {
        double weight = weight_of(voters, i);
        if (!(weight >= WEIGHT_MIN)) {
            voters->count = i;
            break;
        }
        total += agreements[i] = weight;
        for (size_t j = 0; j < i; j++) {
            const Proposal *a = voters->proposals[i], *b = voters->proposals[j];
            double agreement = 0;
            if (!labels_agreement(a->labels, a->clusters, b->labels, b->clusters, overview->rows,
                                  overview->sketch.graph.nodes, &agreement, &task->error))
                return false;
            agreements[i] += weight_of(voters, j) * agreement;
            agreements[j] += weight * agreement;
        }
    }
    for (size_t i = 0; i < voters->count; i++)
        agreements[i] /= total;
    return task_check(task);
}

bool consensus_find(const Proposals *proposals, size_t least, size_t most, Aim aim,
                    Consensus *consensus, Task *task) {
    Leaders voters = proposals_leaders(proposals, least, most, aim);
    double agreements[LEADERS_MAX] = {0}, highest = -INFINITY;
    *consensus = (Consensus){0};
    if (!count_votes(proposals->overview, &voters, agreements, task))
        return false;
    for (size_t i = 0; i < voters.count && step_runs("consensus"); i++)
        highest = fmax(highest, agreements[i]);
    for (size_t i = 0; i < voters.count && !consensus->chosen; i++)
        if (agreements[i] >= highest - VOTE_MARGIN)
            *consensus = (Consensus){voters.proposals[i], agreements[i]};
    return true;
}
