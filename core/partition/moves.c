#include "core/partition/moves.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/graph/tally.h"

enum { SWEEPS_MAX = 10 };
/* A volume under this share of a node's mass may be nothing but the rounding of earlier moves. */
static const double ROUNDING = 0.01;

typedef struct {
    Cut *cut;
    Network network;
    bool *due;      /* a node: whether it may gain from a move */
    bool *boundary; /* a node: whether it had a neighbour in another cluster when last visited */
    Tally pull;
    double price; /* for modularity: the weight that chance puts between two units of mass */
} Mover;

static double cluster_cost(const Mover *mover, double leaving, double volume) {
    if (mover->price > 0)
        return leaving + mover->price * volume * volume;
    return volume > 0 ? leaving / volume : 1;
}

/* How much more a cluster costs once its sums have grown by these amounts. */
static double added_cost(const Mover *mover, int32_t cluster, double leaving, double volume) {
    double had_leaving = mover->cut->leaving[cluster], had_volume = mover->cut->volumes[cluster];
    return cluster_cost(mover, had_leaving + leaving, had_volume + volume) -
           cluster_cost(mover, had_leaving, had_volume);
}

/* The cluster that the node had best join, which may be its own. */
static int32_t best_cluster(const Mover *mover, size_t node, double degree, double mass) {
    const Cut *cut = mover->cut;
    int32_t own = cut->labels[node], best = own;
    if (cut->volumes[own] - mass <= ROUNDING * mass)
        return own;
    double most = -added_cost(mover, own, 2 * mover->pull.weights[own] - degree, -mass);
    for (size_t i = 0; i < mover->pull.count; i++) {
        int32_t other = (int32_t)mover->pull.groups[i];
        if (other == own)
            continue;
        double cost = added_cost(mover, other, degree - 2 * mover->pull.weights[other], mass);
        if (cost < most) {
            most = cost;
            best = other;
        }
    }
    return best;
}

static void move(const Mover *mover, size_t node, int32_t to, double degree, double mass) {
    const Graph *graph = mover->network.graph;
    Cut *cut = mover->cut;
    int32_t from = cut->labels[node];
    cut->leaving[from] = fmax(cut->leaving[from] - degree + 2 * mover->pull.weights[from], 0);
    cut->leaving[to] = fmax(cut->leaving[to] + degree - 2 * mover->pull.weights[to], 0);
    cut->volumes[from] -= mass;
    cut->volumes[to] += mass;
    cut->labels[node] = to;
    for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++) {
        uint32_t other = graph->targets[entry];
        bool apart = cut->labels[other] != to;
        mover->due[other] |= apart;
        mover->boundary[other] |= apart;
    }
}

/* Says whether the node moved. */
static bool visit(Mover *mover, size_t node) {
    const Tally *pull = &mover->pull;
    int32_t own = mover->cut->labels[node];
    tally_node(&mover->pull, mover->network.graph, (const uint32_t *)mover->cut->labels, node);
    mover->due[node] = false;
    mover->boundary[node] = pull->count > (pull->weights[own] > 0);
    if (!mover->boundary[node])
        return false;
    double degree = 0;
    for (size_t i = 0; i < pull->count; i++)
        degree += pull->weights[pull->groups[i]];
    double mass = mover->network.masses ? mover->network.masses[node] : degree;
    int32_t best = best_cluster(mover, node, degree, mass);
    if (best != own)
        move(mover, node, best, degree, mass);
    return best != own;
}

/* `boundary` marks at least the nodes on the boundary, before and after. */
static bool sweep(Cut *cut, Network network, bool *boundary, Task *task) {
    Mover mover = {.cut = cut,
                   .network = network,
                   .boundary = boundary,
                   .price = cut->resolution / cut_volume(cut)};
    bool ok = NEW(mover.due, cut->nodes, &task->error) &&
              tally_create(&mover.pull, cut->clusters, &task->error);
    if (ok)
        memcpy(mover.due, boundary, cut->nodes * sizeof *boundary);
    bool moved = true;
    for (size_t sweeps = 0; ok && moved && sweeps < SWEEPS_MAX; sweeps++) {
        moved = false;
        const bool *end = mover.due + cut->nodes;
        for (const bool *due = memchr(mover.due, true, cut->nodes); due && !task_canceled(task);
             due = memchr(due + 1, true, end - due - 1))
            moved |= visit(&mover, due - mover.due);
        ok = task_check(task);
    }
    free(mover.due);
    tally_free(&mover.pull);
    return ok;
}

static bool mark_all(bool **marks, size_t nodes, Error *error) {
    if (!NEW(*marks, nodes, error))
        return false;
    memset(*marks, true, nodes * sizeof **marks);
    return true;
}

bool cut_improve(Cut *cut, Network network, Task *task) {
    bool *boundary = NULL;
    bool ok = mark_all(&boundary, cut->nodes, &task->error) && sweep(cut, network, boundary, task);
    free(boundary);
    return ok;
}

/* Hands each node's label and mark to its members. The cut's sums stay as they are. */
static bool expand(Cut *cut, bool **boundary, const Level *level, Task *task) {
    int32_t *labels = NULL;
    bool *marks = NULL;
    if (!NEW(labels, level->finer_nodes, &task->error) ||
        !NEW(marks, level->finer_nodes, &task->error)) {
        free(labels);
        return false;
    }
#pragma omp parallel for num_threads(task_threads(task, level->finer_nodes))
    for (size_t node = 0; node < level->finer_nodes; node++) {
        labels[node] = cut->labels[level->parent[node]];
        marks[node] = (*boundary)[level->parent[node]];
    }
    free(cut->labels);
    free(*boundary);
    cut->labels = labels;
    cut->nodes = level->finer_nodes;
    *boundary = marks;
    return true;
}

bool cut_lift(Cut *cut, const Hierarchy *hierarchy, const Graph *finest, Task *task) {
    bool *boundary = NULL;
    bool ok = mark_all(&boundary, cut->nodes, &task->error);
    for (size_t depth = hierarchy->count; ok && depth > 0; depth--) {
        const Level *level = &hierarchy->levels[depth - 1];
        ok = sweep(cut, (Network){&level->graph, level->masses}, boundary, task) &&
             expand(cut, &boundary, level, task);
    }
    ok = ok && sweep(cut, (Network){finest, NULL}, boundary, task);
    free(boundary);
    return ok;
}
