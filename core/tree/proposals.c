#include "core/tree/proposals.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/base/tuning.h"
#include "core/graph/contract.h"
#include "core/partition/labels.h"
#include "core/tree/measure.h"

enum { KNOWN_SLOTS = 2048 };

struct KnownCluster {
    uint64_t hash;
    Inside inside;
};

bool proposals_create(Proposals *proposals, Overview *overview, Error *error) {
    *proposals = (Proposals){.overview = overview};
    proposals->cohesion = cohesion_create(&overview->sketch, error);
    return proposals->cohesion && NEW(proposals->items, PROPOSALS_MAX, error) &&
           NEW_ZEROED(proposals->known, KNOWN_SLOTS, error);
}

static void proposal_free(Proposal *proposal) {
    free(proposal->labels);
    free(proposal->measures);
}

void proposals_free(Proposals *proposals) {
    for (size_t i = 0; i < proposals->count; i++)
        proposal_free(&proposals->items[i]);
    free(proposals->items);
    free(proposals->known);
    cohesion_free(proposals->cohesion);
    *proposals = (Proposals){0};
}

static uint64_t hash_of(const uint32_t *values, size_t count) {
    uint64_t hash = 0;
    for (size_t i = 0; i < count; i++)
        hash += mix_bits(((uint64_t)i << 32 | values[i]) + 1);
    return hash;
}

static bool measure_cohesions(const Proposals *proposals, Proposal *proposal, Task *task) {
    Members members;
    if (!members_list((const uint32_t *)proposal->labels, proposals->overview->sketch.graph.nodes,
                      proposal->clusters, &members, &task->error))
        return false;
    for (size_t i = 0; i < proposal->clusters && !task_canceled(task); i++) {
        const uint32_t *nodes = members.nodes + members.starts[i];
        size_t count = members.starts[i + 1] - members.starts[i];
        uint64_t hash = hash_of(nodes, count);
        KnownCluster *known = &proposals->known[hash % KNOWN_SLOTS];
        if (known->hash != hash)
            *known = (KnownCluster){
                hash, cohesion_measure(proposals->cohesion, proposal->labels, nodes, count)};
        proposal->measures[i].inside = known->inside;
    }
    members_free(&members);
    return task_check(task);
}

/* A partition that a mixture arrives at too counts as the mixture's. */
static bool is_new(const Proposals *proposals, const Proposal *proposal) {
    for (Proposal *old = proposals->items; old < proposals->items + proposals->count; old++)
        if (old->hash == proposal->hash) {
            old->drawer = proposal->drawer == DRAWN_BY_MIXTURE ? DRAWN_BY_MIXTURE : old->drawer;
            return false;
        }
    return proposal->clusters > 1 && proposals->count < PROPOSALS_MAX;
}

bool proposals_add(Proposals *proposals, Proposal draft, Task *task) {
    const Sketch *sketch = &proposals->overview->sketch;
    size_t nodes = sketch->graph.nodes;
    Proposal made = {
        .clusters = draft.clusters, .drawer = draft.drawer, .resolution = draft.resolution};
    if (!NEW(made.labels, nodes, &task->error))
        return false;
    memcpy(made.labels, draft.labels, nodes * sizeof *made.labels);
    bool ok = labels_compact(made.labels, nodes, &made.clusters, &task->error);
    made.hash = hash_of((const uint32_t *)made.labels, nodes);
    bool wanted = ok && is_new(proposals, &made);
    if (wanted)
        ok = NEW(made.measures, made.clusters, &task->error) &&
             measure_cohesions(proposals, &made, task) && proposal_measure(&made, sketch, task);
    if (wanted && ok)
        proposals->items[proposals->count++] = made;
    else
        proposal_free(&made);
    return ok;
}

const Proposal *proposals_best(const Proposals *proposals, size_t least, size_t most, Aim aim) {
    const Proposal *best = NULL;
    double highest = 0;
    for (const Proposal *one = proposals->items; one < proposals->items + proposals->count; one++) {
        if (one->clusters < least || one->clusters > most)
            continue;
        double score = proposal_score(one, aim);
        if (!best || score > highest) {
            best = one;
            highest = score;
        }
    }
    return best;
}

const Proposal *proposals_final(const Proposals *proposals, size_t clusters) {
    for (const Proposal *one = proposals->items; one < proposals->items + proposals->count; one++)
        if (one->clusters == clusters && proposal_is_final(one))
            return one;
    return NULL;
}
