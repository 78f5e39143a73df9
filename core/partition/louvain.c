#include "core/partition/louvain.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/graph/contract.h"
#include "core/graph/measure.h"
#include "core/graph/tally.h"
#include "core/partition/labels.h"

enum { SWEEPS_MAX = 16, RUNS = 4 };
/* A move must gain this share of the node's mass, so that rounding decides none. */
static const double GAIN_MIN = 1e-5;

typedef struct {
    double price;  /* the weight that chance puts between two units of mass */
    Random random; /* orders the visits */
    Task *task;
} Louvain;

typedef struct {
    uint32_t *of_node;
    size_t count;
} Groups;

typedef bool Grouper(Louvain *search, Network network, Groups *groups);

typedef struct {
    Network network;
    double price;
    uint32_t *group; /* a node */
    double *volumes; /* a group */
    Tally pull;
    bool *due; /* a node: whether a neighbour has moved since its last visit */
} Sweep;

static uint32_t best_group(Sweep *level, size_t node, double mass) {
    const Tally *pull = &level->pull;
    tally_node(&level->pull, level->network.graph, level->group, node);
    uint32_t best = level->group[node];
    double price = level->price * mass;
    double most = pull->weights[best] - price * (level->volumes[best] - mass);
    for (size_t i = 0; i < pull->count; i++) {
        uint32_t other = pull->groups[i];
        double gain = pull->weights[other] - price * level->volumes[other];
        if (gain > most + GAIN_MIN * mass) {
            most = gain;
            best = other;
        }
    }
    return best;
}

/* Says whether the node moved. */
static bool visit(Sweep *level, size_t node) {
    const Graph *graph = level->network.graph;
    double mass = level->network.masses[node];
    uint32_t own = level->group[node], best = best_group(level, node, mass);
    level->due[node] = false;
    if (best == own)
        return false;
    level->volumes[own] -= mass;
    level->volumes[best] += mass;
    level->group[node] = best;
    for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++)
        level->due[graph->targets[entry]] |= level->group[graph->targets[entry]] != best;
    return true;
}

/* Numbers the groups that have nodes from 0, and returns their count. `number` is scratch. */
static size_t renumber(uint32_t *group, size_t nodes, uint32_t *number) {
    size_t count = 0;
    memset(number, 0, nodes * sizeof *number);
    for (size_t node = 0; node < nodes; node++) {
        if (number[group[node]] == 0)
            number[group[node]] = ++count;
        group[node] = number[group[node]] - 1;
    }
    return count;
}

/* Moves nodes between groups while that pays. */
static bool settle(Louvain *search, Network network, Groups *groups) {
    Error *error = &search->task->error;
    size_t nodes = network.graph->nodes;
    Sweep level = {.network = network, .price = search->price, .group = groups->of_node};
    uint32_t *order = NULL;
    bool ok = NEW_ZEROED(level.volumes, nodes, error) && tally_create(&level.pull, nodes, error) &&
              NEW(level.due, nodes, error) && NEW_ZEROED(order, nodes, error);
    for (size_t node = 0; ok && node < nodes; node++) {
        level.volumes[level.group[node]] += network.masses[node];
        level.due[node] = true;
        size_t place = random_below(&search->random, node + 1);
        order[node] = order[place];
        order[place] = node;
    }
    bool moved = true;
    for (size_t sweep = 0; ok && moved && sweep < SWEEPS_MAX; sweep++) {
        moved = false;
        for (size_t i = 0; i < nodes; i++)
            moved |= level.due[order[i]] && visit(&level, order[i]);
        ok = task_check(search->task);
    }
    groups->count = ok ? renumber(level.group, nodes, order) : 0;
    free(level.volumes);
    tally_free(&level.pull);
    free(level.due);
    free(order);
    return ok;
}

/* Takes each group for one node, groups those by `method`, and lets the nodes move once more. */
static bool regroup(Louvain *search, Network network, Grouper *method, Groups *groups) {
    Error *error = &search->task->error;
    Graph coarse = {0};
    double *masses = NULL;
    Groups above = {0};
    bool ok = NEW(masses, groups->count, error) && NEW(above.of_node, groups->count, error) &&
              graph_contract(network.graph, network.masses, groups->of_node, groups->count, &coarse,
                             masses, search->task) &&
              method(search, (Network){&coarse, masses}, &above);
    for (size_t node = 0; ok && node < network.graph->nodes; node++)
        groups->of_node[node] = above.of_node[groups->of_node[node]];
    graph_free(&coarse);
    free(masses);
    free(above.of_node);
    return ok && settle(search, network, groups);
}

static bool louvain(Louvain *search, Network network, Groups *groups) {
    size_t nodes = network.graph->nodes;
    for (size_t node = 0; node < nodes; node++)
        groups->of_node[node] = node;
    return settle(search, network, groups) &&
           (groups->count == nodes || regroup(search, network, louvain, groups));
}

/* Splits `cores` wherever `other` parts their nodes. */
static bool intersect(Groups *cores, const Groups *other, size_t nodes, Error *error) {
    int32_t *labels = (int32_t *)cores->of_node;
    return labels_intersect(labels, cores->count, (const int32_t *)other->of_node, other->count,
                            nodes, labels, &cores->count, error);
}

/* Nodes that every run puts together become one, again and again while that shrinks the graph. */
static bool consensus(Louvain *search, Network network, Groups *groups) {
    size_t nodes = network.graph->nodes;
    Groups run = {0};
    bool ok = NEW(run.of_node, nodes, &search->task->error) && louvain(search, network, groups);
    for (size_t i = 1; ok && i < RUNS; i++)
        ok = louvain(search, network, &run) && intersect(groups, &run, nodes, &search->task->error);
    free(run.of_node);
    bool shrinks = groups->count < nodes - nodes / 10;
    return ok && regroup(search, network, shrinks ? consensus : louvain, groups);
}

bool louvain_cut(Network network, double resolution, bool careful, Cut *cut, Task *task) {
    size_t nodes = network.graph->nodes;
    double *masses = NULL, volume = 0;
    Groups groups = {0};
    bool ok = NEW(masses, nodes, &task->error) && NEW(groups.of_node, nodes, &task->error);
    for (size_t node = 0; ok && node < nodes; node++)
        volume += masses[node] = graph_mass(network.graph, network.masses, node);
    Louvain search = {.price = resolution / volume, .task = task};
    ok = ok &&
         (careful ? consensus : louvain)(&search, (Network){network.graph, masses}, &groups) &&
         cut_create(cut, nodes, groups.count, &task->error);
    for (size_t node = 0; ok && node < nodes; node++)
        cut->labels[node] = (int32_t)groups.of_node[node];
    cut->resolution = resolution;
    free(masses);
    free(groups.of_node);
    return ok && cut_measure(cut, network, task);
}
