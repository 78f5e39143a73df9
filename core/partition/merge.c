#include "core/partition/merge.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/graph/measure.h"

#define NO_GROUP UINT32_MAX

/* The cheapest merge of one group. */
typedef struct {
    uint32_t partner;
    size_t found_at; /* the number of merges before it was found */
    bool touching;
    double cost, shared;
} Bid;

struct Group {
    Bid bid;
    size_t changed_at;     /* the number of merges after it last grew or went */
    uint32_t next, last;   /* its nodes are a linked list that starts at its own number */
    uint32_t nodes, place; /* the place is in `alive` */
    uint32_t next_holder, last_holder; /* the same for the nodes in whose room its edges lie */
    size_t edges_end;                  /* of those in this node's room */
    double rows, volume, leaving;
    double inner; /* the conductance between the two that it was last merged from */
};

/* A bid in the tournament. The lowest tier goes first, and in it the lowest key. */
struct Entrant {
    double key;
    uint32_t tier, group;
};

static const Entrant NO_ENTRANT = {0, UINT32_MAX, NO_GROUP};

static size_t groups_left(const Merger *merger) {
    return merger->sketch->graph.nodes - merger->count;
}

bool merger_create(Merger *merger, const Sketch *sketch, MergeRule rule, Error *error) {
    size_t nodes = sketch->graph.nodes, cols = sketch->centers.cols;
    *merger = (Merger){.sketch = sketch, .rule = rule, .small_under = INFINITY};
    if (!sketch_rows(sketch, &merger->sizes, error) || !NEW(merger->merges, nodes, error) ||
        !NEW(merger->groups, nodes, error) || !NEW(merger->group_of, nodes, error) ||
        !NEW(merger->touched, nodes + 1, error) || !NEW(merger->alive, nodes, error) ||
        !NEW(merger->winners, 2 * nodes, error) || !NEW_ZEROED(merger->shared, nodes, error) ||
        !matrix_reserve(&merger->centers, nodes, cols, error) ||
        !graph_copy(&sketch->graph, &merger->edges, error))
        return false;
    memcpy(merger->centers.values, sketch->centers.values, nodes * cols * sizeof(double));
    for (uint32_t node = 0; node < nodes; node++) {
        merger->winners[node] = merger->winners[nodes + node] = NO_ENTRANT;
        merger->group_of[node] = merger->alive[node] = node;
        merger->groups[node] = (Group){.next = NO_GROUP,
                                       .last = node,
                                       .nodes = 1,
                                       .place = node,
                                       .next_holder = NO_GROUP,
                                       .last_holder = node,
                                       .edges_end = sketch->graph.offsets[node + 1],
                                       .rows = sketch->digests[node].rows,
                                       .volume = sketch->volumes[node],
                                       .leaving = graph_degree(&sketch->graph, node)};
    }
    return true;
}

void merger_free(Merger *merger) {
    free(merger->sizes);
    free(merger->merges);
    free(merger->groups);
    free(merger->group_of);
    free(merger->touched);
    free(merger->alive);
    free(merger->winners);
    free(merger->shared);
    matrix_free(&merger->centers);
    graph_free(&merger->edges);
    *merger = (Merger){0};
}

static inline double ward_distance(const Merger *merger, uint32_t a, uint32_t b) {
    const Matrix *centers = &merger->centers;
    double rows_a = merger->groups[a].rows, rows_b = merger->groups[b].rows;
    double squared = centers->cols ? squared_distance(matrix_row(centers, a),
                                                      matrix_row(centers, b), centers->cols)
                                   : 1;
    return squared * rows_a * rows_b / (rows_a + rows_b);
}

static inline double merge_cost(const Merger *merger, uint32_t a, uint32_t b, double shared) {
    const Group *first = &merger->groups[a], *second = &merger->groups[b];
    if (shared == 0)
        return ward_distance(merger, a, b);
    if (merger->rule != MERGE_NCUT)
        return ward_distance(merger, a, b) / (shared / first->volume + shared / second->volume);
    return (first->leaving + second->leaving - 2 * shared) / (first->volume + second->volume) -
           first->leaving / first->volume - second->leaving / second->volume;
}

static inline bool may_merge(const Merger *merger, uint32_t a, uint32_t b) {
    return a != b && (!merger->fences || merger->fences[a] == merger->fences[b]);
}

/* The cheapest among `others`, with each of which the group shares what `shared` says. */
static Bid cheapest_bid(const Merger *merger, uint32_t own, const uint32_t *others, size_t count) {
    uint32_t partner = NO_GROUP;
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        uint32_t other = others[i];
        if (!may_merge(merger, own, other))
            continue;
        double cost = merge_cost(merger, own, other, merger->shared[other]);
        partner = ((cost < least) | (partner == NO_GROUP)) ? other : partner;
        least = cost < least ? cost : least;
    }
    double shared = partner == NO_GROUP ? 0 : merger->shared[partner];
    return (Bid){partner, merger->count, shared > 0, least, shared};
}

/* Adds up the group's edges in `shared`, and returns how many groups they reach. */
static size_t tally_edges(const Merger *merger, uint32_t own) {
    const Graph *edges = &merger->edges;
    size_t count = 0;
    for (uint32_t node = own; node != NO_GROUP; node = merger->groups[node].next_holder)
        for (size_t entry = edges->offsets[node]; entry < merger->groups[node].edges_end; entry++) {
            uint32_t other = merger->group_of[edges->targets[entry]];
            merger->touched[count] = other;
            count += (merger->shared[other] == 0) & (other != own);
            merger->shared[other] += edges->weights[entry];
        }
    merger->shared[own] = 0;
    return count;
}

/* Puts the sums in the place of the group's edges, so that the next tally is short. */
static void keep_tally(const Merger *merger, uint32_t own, size_t count) {
    const Graph *edges = &merger->edges;
    uint32_t node = own;
    for (size_t i = 0;; node = merger->groups[node].next_holder) {
        size_t entry = edges->offsets[node];
        for (; i < count && entry < edges->offsets[node + 1]; i++, entry++) {
            edges->targets[entry] = merger->touched[i];
            edges->weights[entry] = (float)merger->shared[merger->touched[i]];
        }
        merger->groups[node].edges_end = entry;
        if (i == count)
            break;
    }
    merger->groups[node].next_holder = NO_GROUP;
    merger->groups[own].last_holder = node;
}

static void find_bid(const Merger *merger, uint32_t own) {
    size_t count = tally_edges(merger, own);
    if (merger->groups[own].next_holder != NO_GROUP)
        keep_tally(merger, own, count);
    Bid bid = cheapest_bid(merger, own, merger->touched, count);
    for (size_t i = 0; i < count; i++)
        merger->shared[merger->touched[i]] = 0;
    merger->groups[own].bid =
        bid.touching ? bid : cheapest_bid(merger, own, merger->alive, groups_left(merger));
}

static Entrant entrant_of(const Merger *merger, uint32_t group) {
    const Bid *bid = &merger->groups[group].bid;
    if (bid->partner == NO_GROUP)
        return NO_ENTRANT;
    if (merger->rule == MERGE_SMALLEST)
        return (Entrant){merger->sizes[group], 0, group};
    return (Entrant){bid->cost, !bid->touching, group};
}

/* Either wins as often as the other, so the choice is made without a jump. */
static void play_match(Entrant *winners, size_t match) {
    const Entrant *left = &winners[2 * match], *right = left + 1;
    winners[match] =
        left[(right->tier < left->tier) | ((right->tier == left->tier) & (right->key < left->key))];
}

/* Plays the tournament again from a group's place up. A group that is gone has no partner. */
static void queue_up(const Merger *merger, uint32_t group) {
    size_t place = merger->sketch->graph.nodes + group;
    merger->winners[place] = entrant_of(merger, group);
    for (size_t match = place / 2; match > 0; match /= 2)
        play_match(merger->winners, match);
}

static void renew_bid(const Merger *merger, uint32_t group) {
    find_bid(merger, group);
    queue_up(merger, group);
}

static void renew_bids(const Merger *merger, Task *task) {
    size_t nodes = merger->sketch->graph.nodes;
    for (size_t i = 0; i < groups_left(merger) && !task_canceled(task); i++) {
        find_bid(merger, merger->alive[i]);
        merger->winners[nodes + merger->alive[i]] = entrant_of(merger, merger->alive[i]);
    }
    for (size_t match = nodes; match-- > 1;)
        play_match(merger->winners, match);
}

/* A bid is looked at again only when its turn comes. */
static uint32_t next_to_merge(const Merger *merger) {
    uint32_t best = merger->winners[1].group;
    for (; best != NO_GROUP; best = merger->winners[1].group) {
        const Bid *bid = &merger->groups[best].bid;
        if (merger->groups[bid->partner].changed_at <= bid->found_at)
            break;
        renew_bid(merger, best);
    }
    return best != NO_GROUP && merger->sizes[best] < merger->small_under ? best : NO_GROUP;
}

static float strength_of(const Group *group) {
    double conductance = group->leaving / group->volume;
    if (conductance == 0)
        return 1;
    return conductance < group->inner ? (float)(1 - conductance / group->inner) : 0;
}

static void add_sums(Merger *merger, uint32_t kept, uint32_t gone, double shared) {
    Group *own = &merger->groups[kept], *other = &merger->groups[gone];
    double *center = matrix_row(&merger->centers, kept),
           share = other->rows / (own->rows + other->rows);
    for (size_t col = 0; col < merger->centers.cols; col++)
        center[col] += share * (matrix_row(&merger->centers, gone)[col] - center[col]);
    const double rounding = 1e-6; /* of sums of single precision */
    double leaving = own->leaving + other->leaving - 2 * shared;
    own->leaving = leaving > rounding * shared ? leaving : 0;
    own->inner = (shared / own->volume + shared / other->volume) / 2;
    own->rows += other->rows;
    own->volume += other->volume;
    merger->sizes[kept] += merger->sizes[gone];
}

static void merge(Merger *merger, uint32_t bidder) {
    Bid bid = merger->groups[bidder].bid;
    bool keeps = merger->groups[bidder].nodes >= merger->groups[bid.partner].nodes;
    uint32_t kept = keeps ? bidder : bid.partner, gone = keeps ? bid.partner : bidder;
    Group *own = &merger->groups[kept], *other = &merger->groups[gone];
    merger->merges[merger->count++] =
        (Merge){kept, gone, strength_of(own), strength_of(other), bid.touching, bid.cost};
    add_sums(merger, kept, gone, bid.shared);
    for (uint32_t node = gone; node != NO_GROUP; node = merger->groups[node].next)
        merger->group_of[node] = kept;
    merger->groups[own->last].next = gone;
    own->last = other->last;
    merger->groups[own->last_holder].next_holder = gone;
    own->last_holder = other->last_holder;
    own->nodes += other->nodes;
    own->changed_at = other->changed_at = merger->count;
    uint32_t moved = merger->alive[other->place] = merger->alive[groups_left(merger)];
    merger->groups[moved].place = other->place;
    other->bid.partner = NO_GROUP;
    queue_up(merger, gone);
    renew_bid(merger, kept);
}

bool merger_run(Merger *merger, size_t groups, Task *task) {
    renew_bids(merger, task);
    while (groups_left(merger) > groups && !task_canceled(task)) {
        uint32_t bidder = next_to_merge(merger);
        if (bidder == NO_GROUP)
            break;
        merge(merger, bidder);
    }
    return task_check(task);
}

void merger_labels(const Merger *merger, size_t merges, int32_t *labels) {
    size_t nodes = merger->sketch->graph.nodes;
    int32_t count = 0;
    memset(labels, 0, nodes * sizeof *labels);
    for (size_t i = 0; i < merges; i++)
        labels[merger->merges[i].gone] = -1;
    for (size_t node = 0; node < nodes; node++)
        if (labels[node] == 0)
            labels[node] = count++;
    for (size_t i = merges; i-- > 0;)
        labels[merger->merges[i].gone] = labels[merger->merges[i].kept];
}
