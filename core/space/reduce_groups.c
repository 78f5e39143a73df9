/* Three steps find the groups.
 *
 * 1. A row is remote if it must look much farther for a few dozen nodes than those nodes must, as
 *    in the local outlier factor (Breunig and others, 2000).
 * 2. Candidates are drawn with a chance inverse to their rank in that, so the most remote few
 *    hundred are all drawn, however large the table.
 * 3. Most of them are the tails of large clusters. They are peeled away, from the sample outwards.
 *    What is left and has an empty space around it is a group.
 *
 * The farthest lone rows become nodes too, so that they can be told as outliers. */
#include "core/space/reduce_groups.h"

#include <string.h>

#include "core/base/bits.h"
#include "core/base/memory.h"
#include "core/space/reduce_locate.h"
#include "core/space/reduce_sample.h"

enum {
    REACH_NODES = ROUTER_NEAR_MAX, /* a group with more nodes than this needs no help */
    REACH_WAYS = 4,
    RIM_NODES = 4,       /* the farthest of those, which give the scale around */
    REMOTE_DIVISOR = 16, /* one row in so many counts as remote */
    RANK_SHIFT = 13,     /* ranks tell apart floats that differ by a thousandth */
    PEEL_NEIGHBORS = 10, /* of which a member of a group has at most ... */
    PEEL_OUTSIDERS = 2,  /* ... this many outside it */
    PEEL_WAYS = 8,
    STRAYS_MAX = 128,
    GROUP_NODES_MIN = 2 * PEEL_NEIGHBORS, /* fewer survive the peeling by chance */
    GROUP_NODES = 64,                     /* enough to fill the neighbour lists of each other */
};

/* The empty ball around a group must have room for e to this power such groups. */
static const double LOG_ROOM = 1.5;

/* A stray is this many times as far from its node as the nodes around must look. */
static const double STRAY_REMOTENESS = 1.5;

enum { RANK_BINS = 1 << (31 - RANK_SHIFT), NO_GROUP = -1 };

/* Turns the distances of the rows into their remoteness. Fills what a distance from each node is
 * multiplied by. */
static bool rate_rows(Cover *cover, float *scales, Task *task) {
    const Matrix *points = &cover->reduction->points;
    NearRows *near = NULL;
    float *reaches = NULL;
    bool ok = NEW(near, points->rows, &task->error) && NEW(reaches, points->rows, &task->error) &&
              router_list_near(&cover->router, points, 0, REACH_NODES, REACH_WAYS, near, task);
    for (size_t node = 0; ok && node < points->rows; node++)
        reaches[node] = near[node].count ? sqrtf(near[node].squares[near[node].count - 1]) : 0;
    for (size_t node = 0; ok && node < points->rows; node++) {
        size_t rim = size_min(RIM_NODES, near[node].count);
        float sum = FLT_MIN;
        for (size_t i = near[node].count - rim; i < near[node].count; i++)
            sum += reaches[near[node].rows[i]];
        scales[node] = (float)rim / sum;
    }
    for (size_t row = 0; ok && row < cover->rows.count; row++) {
        size_t node = cover->reduction->node_of_row[row];
        float distance = cover->distances[row];
        cover->distances[row] =
            (distance > reaches[node] ? distance : reaches[node]) * scales[node];
    }
    free(near);
    free(reaches);
    return ok;
}

/* Multiplies the lots of the remote rows by their ranks, and makes the others infinite. */
static bool weigh_lots(Cover *cover, Error *error) {
    size_t rows = cover->rows.count;
    const double *weights = cover->rows.data->weights;
    uint32_t *ranks = NULL, above = 0;
    if (!NEW_ZEROED(ranks, RANK_BINS, error))
        return false;
    for (size_t row = 0; row < rows; row++)
        ranks[float_bits(cover->distances[row]) >> RANK_SHIFT & (RANK_BINS - 1)]++;
    for (size_t bin = RANK_BINS; bin-- > 0;)
        ranks[bin] = above += ranks[bin];
    for (size_t row = 0; row < rows; row++) {
        size_t rank = ranks[float_bits(cover->distances[row]) >> RANK_SHIFT & (RANK_BINS - 1)];
        double lot = cover->lots[row] * (weights ? weights[row] : 1);
        cover->lots[row] = rank <= rows / REMOTE_DIVISOR ? lot * (double)rank : INFINITY;
    }
    free(ranks);
    return true;
}

/* The sample's nodes and the candidates, in one matrix. */
typedef struct {
    Matrix points;
    uint32_t *rows;
    size_t first;   /* the remote ones start here; the sample's come before the candidates */
    NearRows *near; /* a remote one */
    int32_t *group; /* a remote one: the first of its group, or NO_GROUP */
} Trial;

static size_t remote_count(const Trial *trial) {
    return trial->points.rows - trial->first;
}

static void trial_free(Trial *trial) {
    matrix_free(&trial->points);
    free(trial->rows);
    free(trial->near);
    free(trial->group);
}

static bool is_remote(const Cover *cover, size_t row) {
    return cover->lots[row] < INFINITY;
}

static void list_nodes(const Cover *cover, bool remote, Trial *trial, size_t *count) {
    const Reduction *reduction = cover->reduction;
    for (size_t node = 0; node < reduction->points.rows; node++)
        if (is_remote(cover, reduction->row_of_node[node]) == remote)
            trial->rows[(*count)++] = reduction->row_of_node[node];
}

static bool trial_create(const Cover *cover, size_t room, Trial *trial, Task *task) {
    const Reduction *reduction = cover->reduction;
    size_t nodes = reduction->points.rows, drawn = 0, count = 0;
    uint32_t *candidates = NULL;
    bool ok = lots_pick(cover->lots, cover->rows.count, room, &candidates, &drawn, task) &&
              NEW(trial->rows, nodes + drawn, &task->error);
    if (ok) {
        list_nodes(cover, false, trial, &count);
        trial->first = count;
        list_nodes(cover, true, trial, &count);
        for (size_t i = 0; i < drawn; i++)
            if (cover->lots[reduction->row_of_node[reduction->node_of_row[candidates[i]]]] !=
                cover->lots[candidates[i]])
                trial->rows[count++] = candidates[i];
    }
    free(candidates);
    Rows rows = {cover->rows.space, cover->rows.data, trial->rows, count};
    Router router = {0};
    ok = ok && rows_to_points(&rows, &trial->points, task) &&
         NEW(trial->near, remote_count(trial), &task->error) &&
         NEW(trial->group, remote_count(trial), &task->error) &&
         router_build(&trial->points, NULL, count, &router, task) &&
         router_list_near(&router, &trial->points, trial->first, PEEL_NEIGHBORS, PEEL_WAYS,
                          trial->near, task);
    router_free(&router);
    return ok;
}

static int32_t group_of(const Trial *trial, size_t point) {
    return point < trial->first ? NO_GROUP : trial->group[point - trial->first];
}

/* Leaves the k-core, in which each point is still a group of its own. */
static void peel(Trial *trial) {
    size_t count = remote_count(trial);
    for (size_t i = 0; i < count; i++)
        trial->group[i] = (int32_t)i;
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = 0; i < count; i++) {
            if (trial->group[i] == NO_GROUP)
                continue;
            size_t inside = 0;
            for (size_t j = 0; j < trial->near[i].count; j++)
                inside += group_of(trial, trial->near[i].rows[j]) != NO_GROUP;
            if (inside + PEEL_OUTSIDERS < PEEL_NEIGHBORS) {
                trial->group[i] = NO_GROUP;
                changed = true;
            }
        }
    }
}

static int32_t find_first(int32_t *group, int32_t member) {
    while (group[member] != member)
        member = group[member] = group[group[member]];
    return member;
}

static void join_groups(Trial *trial) {
    int32_t *group = trial->group;
    for (size_t i = 0; i < remote_count(trial); i++)
        for (size_t j = 0; group[i] != NO_GROUP && j < trial->near[i].count; j++) {
            int32_t other = group_of(trial, trial->near[i].rows[j]);
            if (other == NO_GROUP)
                continue;
            int32_t a = find_first(group, (int32_t)i), b = find_first(group, other);
            group[a > b ? a : b] = a > b ? b : a;
        }
    for (size_t i = 0; i < remote_count(trial); i++)
        group[i] = group[i] == NO_GROUP ? NO_GROUP : group[group[i]];
}

/* Lists up to GROUP_NODES members. Nodes of the sample come first, and then the lowest lots. */
static size_t list_members(const Trial *trial, size_t group, uint32_t *members) {
    size_t count = 0;
    for (size_t i = group; i < remote_count(trial) && count < GROUP_NODES; i++)
        if (trial->group[i] == (int32_t)group)
            members[count++] = trial->first + i;
    return count;
}

/* The rows of one node can pass for a group, since they are drawn together, but the next nodes are
 * then hardly farther than they are wide. The dimension that turns the two lengths into volumes is
 * that of Chávez and others (2001): the squared mean of the distances over twice their variance. */
static bool lies_apart(const Trial *trial, const uint32_t *members, size_t count,
                       const float *gaps) {
    const Matrix *points = &trial->points;
    double sum = 0, squares = 0, pairs = (double)count * (double)(count - 1) / 2;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++) {
            double square = squared_distance(matrix_row(points, members[i]),
                                             matrix_row(points, members[j]), points->cols);
            sum += sqrt(square);
            squares += square;
        }
    double mean = sum / pairs, variance = squares / pairs - mean * mean;
    double least = mean * exp(LOG_ROOM * fmin(2 * variance / (mean * mean), 1));
    size_t clear = 0;
    for (size_t i = 0; i < count; i++)
        clear += gaps[members[i] - trial->first] > least;
    return 2 * clear > count;
}

/* Creates the distance from each remote point to the nearest that is in no group. */
static bool find_gaps(const Trial *trial, float **gaps, Task *task) {
    const Matrix *points = &trial->points;
    Matrix remote = {remote_count(trial), points->cols, matrix_row(points, trial->first)};
    uint32_t *listed = NULL;
    Router router = {0};
    size_t count = 0;
    bool ok = NEW(*gaps, remote.rows, &task->error) && NEW(listed, points->rows, &task->error);
    for (size_t point = 0; ok && point < points->rows; point++)
        if (group_of(trial, point) == NO_GROUP)
            listed[count++] = point;
    ok = ok && (count == 0 || (router_build(points, listed, count, &router, task) &&
                               router_find(&router, &remote, listed, *gaps, &task->error)));
    for (size_t i = 0; ok && i < remote.rows; i++)
        (*gaps)[i] = count ? sqrtf((*gaps)[i]) : 0;
    router_free(&router);
    free(listed);
    return ok;
}

/* Lists the candidates that become nodes. They lie after the `nodes` of the sample. */
static bool choose_members(const Trial *trial, size_t nodes, uint32_t *extras, size_t *count,
                           Task *task) {
    float *gaps = NULL;
    bool ok = true;
    for (size_t group = 0; ok && group < remote_count(trial); group++) {
        if (trial->group[group] != (int32_t)group)
            continue;
        uint32_t members[GROUP_NODES];
        size_t size = list_members(trial, group, members);
        if (size < GROUP_NODES_MIN)
            continue;
        ok = task_check(task) && (gaps || find_gaps(trial, &gaps, task));
        if (ok && lies_apart(trial, members, size, gaps))
            for (size_t i = 0; i < size; i++)
                if (members[i] >= nodes)
                    extras[(*count)++] = members[i];
    }
    free(gaps);
    return ok;
}

static void choose_strays(const Cover *cover, const Trial *trial, const float *scales,
                          uint32_t *extras, size_t *count) {
    const Matrix *nodes = &cover->reduction->points;
    size_t end = *count + STRAYS_MAX;
    for (size_t point = nodes->rows; point < trial->points.rows && *count < end; point++) {
        size_t node = cover->reduction->node_of_row[trial->rows[point]];
        double square = squared_distance(matrix_row(&trial->points, point), matrix_row(nodes, node),
                                         nodes->cols);
        if (group_of(trial, point) == NO_GROUP && sqrt(square) * scales[node] > STRAY_REMOTENESS)
            extras[(*count)++] = point;
    }
}

static bool add_nodes(Reduction *reduction, const Trial *trial, const uint32_t *extras,
                      size_t count, Error *error) {
    size_t nodes = reduction->points.rows, bytes = reduction->points.cols * sizeof(double);
    Matrix points = {0};
    uint32_t *rows = NULL;
    if (!NEW(rows, nodes + count, error) ||
        !matrix_reserve(&points, nodes + count, reduction->points.cols, error)) {
        free(rows);
        return false;
    }
    memcpy(points.values, reduction->points.values, nodes * bytes);
    memcpy(rows, reduction->row_of_node, nodes * sizeof *rows);
    for (size_t i = 0; i < count; i++) {
        memcpy(matrix_row(&points, nodes + i), matrix_row(&trial->points, extras[i]), bytes);
        rows[nodes + i] = trial->rows[extras[i]];
    }
    matrix_free(&reduction->points);
    free(reduction->row_of_node);
    reduction->points = points;
    reduction->row_of_node = rows;
    return true;
}

static bool route_remote_rows(Cover *cover, Task *task) {
    Reduction *reduction = cover->reduction;
    uint32_t *listed = NULL;
    if (!NEW(listed, cover->rows.count / REMOTE_DIVISOR, &task->error))
        return false;
    Rows remote = {cover->rows.space, cover->rows.data, listed, 0};
    for (size_t row = 0; row < cover->rows.count; row++)
        if (is_remote(cover, row))
            listed[remote.count++] = row;
    router_free(&cover->router);
    bool ok =
        router_build(&reduction->points, NULL, reduction->points.rows, &cover->router, task) &&
        rows_route(&remote, &cover->router, reduction->node_of_row, NULL, task);
    free(listed);
    return ok;
}

bool cover_small_groups(Cover *cover, size_t room, Task *task) {
    Error *error = &task->error;
    size_t nodes = cover->reduction->points.rows, count = 0;
    Trial trial = {0};
    uint32_t *extras = NULL;
    float *scales = NULL;
    bool ok = NEW(scales, nodes, error) && NEW(extras, room, error) &&
              rate_rows(cover, scales, task) && weigh_lots(cover, error) &&
              trial_create(cover, room, &trial, task);
    if (ok) {
        peel(&trial);
        join_groups(&trial);
        choose_strays(cover, &trial, scales, extras, &count);
    }
    ok = ok && choose_members(&trial, nodes, extras, &count, task) &&
         (count == 0 || (add_nodes(cover->reduction, &trial, extras, count, error) &&
                         route_remote_rows(cover, task)));
    trial_free(&trial);
    free(extras);
    free(scales);
    return ok;
}
