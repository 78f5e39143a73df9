#include "core/tree/proposals.h"

#include <math.h>
#include <omp.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/base/tuning.h"
#include "core/graph/contract.h"
#include "core/partition/labels.h"
#include "core/tree/measure.h"

enum { KNOWN_SLOTS = 2048 };
enum { ENTRY_WORK = 24 }; /* passes over a cluster's edges */

struct KnownCluster {
    uint64_t hash;
    Inside inside;
};

bool proposals_create(Proposals *proposals, Overview *overview, Error *error) {
    *proposals = (Proposals){.overview = overview};
    return NEW(proposals->items, PROPOSALS_MAX, error) &&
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
    for (size_t thread = 0; thread < MEASURING_THREADS; thread++)
        cohesion_free(proposals->cohesions[thread]);
    *proposals = (Proposals){0};
}

static uint64_t hash_of(const uint32_t *values, size_t count) {
    uint64_t hash = 0;
    for (size_t i = 0; i < count; i++)
        hash += mix_bits(((uint64_t)i << 32 | values[i]) + 1);
    return hash;
}

/* A proposal's clusters, of which those that are not known yet are `due`. */
typedef struct {
    Members members;
    uint64_t *hashes; /* a cluster */
    uint32_t *due;
    size_t due_count, due_nodes;
} Measuring;

static size_t size_of(const Members *members, size_t cluster) {
    return members->starts[cluster + 1] - members->starts[cluster];
}

static void recall_known(const Proposals *proposals, Proposal *proposal, Measuring *work) {
    const Members *members = &work->members;
    for (uint32_t i = 0; i < proposal->clusters; i++) {
        uint64_t hash = work->hashes[i] =
            hash_of(members->nodes + members->starts[i], size_of(members, i));
        const KnownCluster *known = &proposals->known[hash % KNOWN_SLOTS];
        proposal->measures[i].inside = known->inside;
        if (known->hash != hash) {
            work->due[work->due_count++] = i;
            work->due_nodes += size_of(members, i);
        }
    }
}

static bool measure_due(Proposals *proposals, Proposal *proposal, const Measuring *work,
                        Task *task) {
    const Sketch *sketch = &proposals->overview->sketch;
    const Members *members = &work->members;
    size_t entries = work->due_nodes * graph_entries(&sketch->graph) / sketch->graph.nodes;
    size_t threads = size_min((size_t)task_threads(task, ENTRY_WORK * entries), MEASURING_THREADS);
    for (size_t thread = 0; thread < threads; thread++)
        if (!proposals->cohesions[thread] &&
            !(proposals->cohesions[thread] = cohesion_create(sketch, &task->error)))
            return false;
#pragma omp parallel for schedule(dynamic) num_threads(threads)
    for (size_t i = 0; i < work->due_count; i++) {
        uint32_t cluster = work->due[i];
        if (!task_canceled(task))
            proposal->measures[cluster].inside = cohesion_measure(
                proposals->cohesions[omp_get_thread_num()], proposal->labels,
                members->nodes + members->starts[cluster], size_of(members, cluster));
    }
    return task_check(task);
}

static bool measure_cohesions(Proposals *proposals, Proposal *proposal, Task *task) {
    Error *error = &task->error;
    Measuring work = {0};
    bool ok =
        members_list((const uint32_t *)proposal->labels, proposals->overview->sketch.graph.nodes,
                     proposal->clusters, &work.members, error) &&
        NEW(work.hashes, proposal->clusters, error) && NEW(work.due, proposal->clusters, error);
    if (ok)
        recall_known(proposals, proposal, &work);
    ok = ok && measure_due(proposals, proposal, &work, task);
    for (size_t i = 0; ok && i < proposal->clusters; i++)
        proposals->known[work.hashes[i] % KNOWN_SLOTS] =
            (KnownCluster){work.hashes[i], proposal->measures[i].inside};
    members_free(&work.members);
    free(work.hashes);
    free(work.due);
    return ok;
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

Leaders proposals_leaders(const Proposals *proposals, size_t least, size_t most, Aim aim) {
    Leaders leaders = {0};
    for (const Proposal *one = proposals->items; one < proposals->items + proposals->count; one++) {
        if (one->clusters < least || one->clusters > most)
            continue;
        double score = proposal_score(one, aim);
        size_t place = leaders.count;
        for (; place > 0 && leaders.scores[place - 1] < score; place--) {
            leaders.scores[place] = leaders.scores[place - 1];
            leaders.proposals[place] = leaders.proposals[place - 1];
        }
        leaders.scores[place] = score;
        leaders.proposals[place] = one;
        leaders.count = size_min(leaders.count + 1, LEADERS_MAX);
    }
    return leaders;
}
