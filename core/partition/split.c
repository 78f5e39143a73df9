#include "core/partition/split.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/graph/dimension.h"
#include "core/graph/measure.h"
#include "core/partition/blob.h"
#include "core/partition/spectral.h"

enum { PAIRS = 9, NODES_PER_PAIR = 5 };

/* A neck is a cut that is under this share of a cut across the pieces on either side of it. Sheets
 * must show more, since chance leaves wider gaps among points in few dimensions. */
static const Blend NECK = {.flat = 0.12, .solid = 0.3};
/* Every cut is charged this share of one point's edges, so that a piece a few points wide, which
 * chance alone breaks now and then, never shows a neck. */
static const double CHANCE = 0.3;

/* One cluster as a graph of its own. Its nodes keep their masses. */
typedef struct {
    Graph graph;
    double *masses;
    uint32_t *members; /* a node: which it is in the whole */
} Part;

static void part_free(Part *part) {
    graph_free(&part->graph);
    free(part->masses);
    free(part->members);
}

/* `place` is scratch, one a node of the whole. */
static bool part_take(const Cut *cut, Network whole, int32_t label, uint32_t *place, Part *part,
                      Error *error) {
    const Graph *graph = whole.graph;
    size_t nodes = 0, entries = 0;
    for (size_t node = 0; node < graph->nodes; node++) {
        place[node] = nodes;
        nodes += cut->labels[node] == label;
        entries += cut->labels[node] == label ? graph->offsets[node + 1] - graph->offsets[node] : 0;
    }
    if (!graph_create(&part->graph, nodes, entries, error) || !NEW(part->masses, nodes, error) ||
        !NEW(part->members, nodes, error))
        return false;
    for (size_t node = 0, at = 0; node < graph->nodes; node++) {
        if (cut->labels[node] != label)
            continue;
        for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++) {
            if (cut->labels[graph->targets[entry]] != label)
                continue;
            part->graph.targets[at] = place[graph->targets[entry]];
            part->graph.weights[at++] = graph->weights[entry];
        }
        part->graph.offsets[place[node] + 1] = at;
        part->masses[place[node]] = graph_mass(graph, whole.masses, node);
        part->members[place[node]] = node;
    }
    return true;
}

/* Puts a part's pieces into `pieces`, or at most one if it is one cluster. */
typedef bool Finder(Network network, const Eigenpairs *pairs, Choice choice, Cut *pieces,
                    Task *task);

/* Puts the cut with the narrowest necks into `pieces`, if they are narrow enough. */
static bool find_necks(Network network, const Eigenpairs *pairs, Choice choice, Cut *pieces,
                       Task *task) {
    Walk walk = walk_measure(network);
    double narrowest = blend(NECK, choice.dimension);
    double charge = CHANCE * walk.volume / (double)choice.points;
    bool ok = true;
    for (size_t clusters = 2; ok && clusters < pairs->count && clusters <= choice.most;
         clusters++) {
        double across = blob_conductance(walk, pairs->values[clusters]), widest = 0;
        /* No cut is cheaper than half its last eigenvalue, and some piece is at most average. */
        double least =
            fmax(pairs->values[clusters - 1] / 2, charge * (double)clusters / walk.volume);
        if (least >= narrowest * across)
            continue;
        Cut tried = {0};
        ok = spectral_cut(network, pairs, clusters, &tried, task);
        for (size_t piece = 0; ok && piece < clusters; piece++)
            widest =
                fmax(widest, (tried.leaving[piece] + charge) / (tried.volumes[piece] * across));
        if (ok && widest < narrowest) {
            narrowest = widest;
            cut_replace(pieces, &tried);
        }
        cut_free(&tried);
    }
    return ok;
}

static bool find_any(Network network, const Eigenpairs *pairs, Choice choice, Cut *pieces,
                     Task *task) {
    Ranking ranking;
    return choose_cut(network, pairs, choice, pieces, &ranking, task);
}

static bool find_pieces(const Part *part, Finder *find, Choice choice, Cut *pieces, Task *task) {
    EigenRequest request = {.count = size_min(PAIRS, part->graph.nodes / NODES_PER_PAIR),
                            .masses = part->masses,
                            .tolerance = EIGEN_LOOSE};
    if (request.count < 3)
        return true;
    Eigenpairs pairs;
    bool ok = eigen_solve(&part->graph, request, &pairs, task) &&
              find((Network){&part->graph, part->masses}, &pairs, choice, pieces, task);
    eigenpairs_free(&pairs);
    return ok;
}

/* The first piece keeps the cluster's label, and the others get new ones. */
static bool split_cluster(Cut *cut, Network network, int32_t label, Finder *find, Choice choice,
                          uint32_t *place, Task *task) {
    Part part = {0};
    Cut pieces = {0};
    bool ok = part_take(cut, network, label, place, &part, &task->error);
    Choice own = {.points = choice.points * part.graph.nodes / cut->nodes,
                  .most = choice.most - cut->clusters + 1,
                  .dimension = choice.dimension};
    ok = ok && find_pieces(&part, find, own, &pieces, task);
    for (size_t node = 0; ok && node < pieces.nodes; node++)
        if (pieces.labels[node] > 0)
            cut->labels[part.members[node]] = (int32_t)cut->clusters + pieces.labels[node] - 1;
    cut->clusters += ok && pieces.clusters ? pieces.clusters - 1 : 0;
    cut_free(&pieces);
    part_free(&part);
    return ok;
}

/* With no `chosen` clusters it takes all, and their pieces in turn. */
static bool split_clusters(Cut *cut, Network network, Finder *find, const bool *chosen,
                           Choice choice, Task *task) {
    Cut finer = {0};
    uint32_t *place = NULL;
    bool ok = NEW(place, cut->nodes, &task->error) &&
              cut_create(&finer, cut->nodes, choice.most, &task->error);
    for (size_t node = 0; ok && node < cut->nodes; node++)
        finer.labels[node] = cut->labels[node];
    finer.clusters = cut->clusters;
    for (size_t label = 0;
         ok && finer.clusters < choice.most && label < (chosen ? cut : &finer)->clusters;) {
        size_t before = finer.clusters;
        if (!chosen || chosen[label])
            ok = split_cluster(&finer, network, (int32_t)label, find, choice, place, task);
        label += chosen || finer.clusters == before;
    }
    ok = ok && cut_measure(&finer, network, task);
    if (ok)
        cut_replace(cut, &finer);
    cut_free(&finer);
    free(place);
    return ok;
}

bool cut_split(Cut *cut, Network network, Choice choice, Task *task) {
    return split_clusters(cut, network, find_necks, NULL, choice, task);
}

bool cut_split_freely(Cut *cut, Network network, const bool *chosen, Choice choice, Task *task) {
    return split_clusters(cut, network, find_any, chosen, choice, task);
}
