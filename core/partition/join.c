#include "core/partition/join.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/rows.h"
#include "core/neighbors/index.h"

/* A group is stood for by a few of its points; by fewer where there are very many groups. */
enum { DELEGATES_PER_GROUP = 64, DELEGATES_IN_ALL = 8192 };

typedef struct {
    size_t size, seen; /* its points, and how many of them the current pass has met */
    size_t rows;
    uint32_t leader; /* the group that it has joined, or itself */
    uint32_t number; /* after the round */
} Group;

typedef struct {
    uint32_t from, to;
    double cost;
} Link;

typedef struct {
    const Matrix *points;
    const uint32_t *copies;
    JoinOrder order;
    int32_t *labels; /* a point: its group */
    Group *groups;
    Link *links; /* a group: to the nearest other one */
    size_t count;
} Joining;

static size_t pick_delegates(const Joining *work, size_t per_group, uint32_t *delegates) {
    size_t picked = 0;
    for (size_t group = 0; group < work->count; group++)
        work->groups[group] = (Group){.leader = group};
    for (size_t point = 0; point < work->points->rows; point++) {
        work->groups[work->labels[point]].size++;
        work->groups[work->labels[point]].rows += work->copies ? work->copies[point] : 1;
    }
    for (size_t point = 0; point < work->points->rows; point++) {
        Group *group = &work->groups[work->labels[point]];
        if (group->seen++ * per_group % group->size < per_group)
            delegates[picked++] = point;
    }
    return picked;
}

static void keep_nearest(const Joining *work, const uint32_t *delegates, size_t count, size_t k,
                         const uint32_t *nearest, const double *distances) {
    for (size_t group = 0; group < work->count; group++)
        work->links[group] = work->groups[group].size ? (Link){group, group, INFINITY}
                                                      : (Link){group, work->labels[0], 0};
    for (size_t i = 0; i < count * k; i++) {
        uint32_t from = work->labels[delegates[i / k]], to = work->labels[delegates[nearest[i]]];
        if (from != to && distances[i] < work->links[from].cost)
            work->links[from] = (Link){from, to, distances[i]};
    }
    for (Link *link = work->links; link < work->links + work->count; link++)
        link->cost =
            (double)work->groups[link->from].rows * (work->order == JOIN_CHEAPEST ? link->cost : 1);
}

/* One neighbour more than a group has delegates is sure to lie outside it. */
static bool find_links(const Joining *work, Task *task) {
    size_t per_group = size_min(DELEGATES_IN_ALL / work->count + 1, DELEGATES_PER_GROUP);
    size_t most = work->count * per_group;
    uint32_t *delegates = NULL, *nearest = NULL;
    double *distances = NULL;
    Matrix picked = {0};
    bool ok = NEW(delegates, most, &task->error) &&
              NEW(nearest, most * (per_group + 1), &task->error) &&
              NEW(distances, most * (per_group + 1), &task->error);
    size_t count = ok ? pick_delegates(work, per_group, delegates) : 0;
    size_t k = size_min(per_group + 1, count);
    ok = ok && matrix_pick(work->points, delegates, count, 0, work->points->cols, &picked, task);
    NeighborIndex *index = ok ? neighbor_index_create(&picked, task) : NULL;
    ok = index && neighbor_index_query(index, &picked, k, nearest, distances, task);
    if (ok)
        keep_nearest(work, delegates, count, k, nearest, distances);
    neighbor_index_free(index);
    matrix_free(&picked);
    free(delegates);
    free(nearest);
    free(distances);
    return ok;
}

static int by_cost(const void *left, const void *right) {
    const Link *a = left, *b = right;
    if (a->cost != b->cost)
        return a->cost < b->cost ? -1 : 1;
    return (a->from > b->from) - (a->from < b->from);
}

static uint32_t leader_of(Group *groups, uint32_t group) {
    while (groups[group].leader != group)
        group = groups[group].leader = groups[groups[group].leader].leader;
    return group;
}

/* Follows the cheapest links, and numbers the groups that are left from 0. */
static void follow_links(Joining *work, size_t links) {
    Group *groups = work->groups;
    qsort(work->links, work->count, sizeof *work->links, by_cost);
    for (size_t i = 0; i < links; i++) {
        uint32_t to = leader_of(groups, work->links[i].to);
        groups[leader_of(groups, work->links[i].from)].leader = to;
    }
    size_t left = 0;
    for (size_t group = 0; group < work->count; group++)
        if (groups[group].leader == group)
            groups[group].number = left++;
    for (size_t point = 0; point < work->points->rows; point++)
        work->labels[point] = (int32_t)groups[leader_of(groups, work->labels[point])].number;
    work->count = left;
}

bool groups_join(JoinPlan plan, int32_t *labels, Task *task) {
    Joining work = {plan.points, plan.copies, plan.order, .labels = labels, .count = plan.groups};
    bool ok =
        NEW(work.groups, work.count, &task->error) && NEW(work.links, work.count, &task->error);
    /* Each join changes the costs, so a round makes only half of the joins that are still due. */
    while (ok && work.count > plan.clusters) {
        ok = find_links(&work, task);
        if (ok)
            follow_links(&work, (work.count - plan.clusters + 1) / 2);
    }
    free(work.groups);
    free(work.links);
    return ok;
}
