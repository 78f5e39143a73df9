#include "core/partition/balance.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/graph/contract.h"

enum { CHOICES_MAX = 6, ROUNDS = 20, SWEEPS = 3, LAST_SWEEPS = 30 };

typedef struct {
    double key;
    uint32_t point, cluster;
} Keyed;

typedef struct {
    const Drawing *drawing;
    SizeLimits limits;
    size_t points, choices;
    Matrix centers;
    double *prices, *loads; /* a cluster */
    uint32_t *nearest;      /* points x choices: the cheapest clusters */
    double *squares;        /* the squared distances to those */
    Keyed *queue;           /* scratch, a point */
} Balance;

static int by_key(const void *left, const void *right) {
    const Keyed *a = left, *b = right;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return (a->point > b->point) - (a->point < b->point);
}

static double weight_of(const Balance *work, size_t point) {
    return work->drawing->weights ? work->drawing->weights[point] : 1;
}

static double square_to(const Balance *work, size_t point, size_t cluster) {
    return squared_distance(matrix_row(work->drawing->points, point),
                            matrix_row(&work->centers, cluster), work->centers.cols);
}

static double cost_of(const Balance *work, size_t slot) {
    return work->squares[slot] + work->prices[work->nearest[slot]];
}

static void list_choices(const Balance *work, size_t point) {
    size_t first = point * work->choices, end = first + work->choices;
    for (size_t cluster = 0; cluster < work->centers.rows; cluster++) {
        double square = square_to(work, point, cluster), cost = square + work->prices[cluster];
        size_t slot = size_min(first + cluster, end);
        for (; slot > first && cost < cost_of(work, slot - 1); slot--) {
            if (slot < end) {
                work->nearest[slot] = work->nearest[slot - 1];
                work->squares[slot] = work->squares[slot - 1];
            }
        }
        if (slot < end) {
            work->nearest[slot] = cluster;
            work->squares[slot] = square;
        }
    }
}

/* The point's cheapest slot other than `except`. */
static size_t cheapest_slot(const Balance *work, size_t point, size_t except) {
    size_t first = point * work->choices, best = first + (first == except);
    for (size_t slot = best + 1; slot < first + work->choices; slot++)
        if (slot != except && cost_of(work, slot) < cost_of(work, best))
            best = slot;
    return best;
}

/* The price nearest 0 at which the cluster's size is right, with the other prices as they are. A
 * point's key is the negative of the highest price that it would pay. */
static double clearing_price(const Balance *work, const uint32_t *slots, size_t count) {
    Keyed *queue = work->queue;
    double load = 0;
    for (size_t i = 0; i < count; i++) {
        size_t point = slots[i] / work->choices;
        double key = work->squares[slots[i]] - cost_of(work, cheapest_slot(work, point, slots[i]));
        queue[i] = (Keyed){key, point, 0};
        load += key < 0 ? weight_of(work, point) : 0;
    }
    bool over = load > work->limits.most;
    if (count < 2 || (!over && load >= work->limits.least))
        return 0;
    qsort(queue, count, sizeof *queue, by_key);
    size_t taken = 1;
    for (load = weight_of(work, queue[0].point); taken + 1 < count; taken++) {
        double more = load + weight_of(work, queue[taken].point);
        if (over ? more > work->limits.most : load >= work->limits.least)
            break;
        load = more;
    }
    return -(queue[taken - 1].key + queue[taken].key) / 2;
}

static bool set_prices(Balance *work, size_t sweeps, Task *task) {
    size_t clusters = work->centers.rows;
#pragma omp parallel for num_threads(task_threads(task, size_product(work->points, clusters)))
    for (size_t point = 0; point < work->points; point++)
        if (!task_canceled(task))
            list_choices(work, point);
    Members slots = {0};
    bool ok = task_check(task) && members_list(work->nearest, work->points * work->choices,
                                               clusters, &slots, &task->error);
    for (size_t i = 0; ok && i < sweeps * clusters; i++) {
        const uint32_t *start = &slots.starts[i % clusters];
        work->prices[i % clusters] =
            clearing_price(work, slots.nodes + start[0], start[1] - start[0]);
        ok = task_check(task);
    }
    members_free(&slots);
    return ok;
}

static void move(const Balance *work, size_t point, size_t to) {
    work->loads[work->drawing->labels[point]] -= weight_of(work, point);
    work->loads[to] += weight_of(work, point);
    work->drawing->labels[point] = (int32_t)to;
}

static void assign(const Balance *work) {
    for (size_t cluster = 0; cluster < work->centers.rows; cluster++)
        work->loads[cluster] = 0;
    for (size_t point = 0; point < work->points; point++) {
        uint32_t cluster = work->nearest[cheapest_slot(work, point, SIZE_MAX)];
        work->drawing->labels[point] = (int32_t)cluster;
        work->loads[cluster] += weight_of(work, point);
    }
}

/* Whether a move mends one of its two clusters and puts neither out of bounds. */
static bool mends(const Balance *work, size_t point, size_t to) {
    double from = work->loads[work->drawing->labels[point]], weight = weight_of(work, point);
    return (from > work->limits.most || work->loads[to] < work->limits.least) &&
           from - weight >= work->limits.least && work->loads[to] + weight <= work->limits.most;
}

static Keyed cheapest_mend(const Balance *work, size_t point) {
    size_t own = work->drawing->labels[point];
    Keyed best = {INFINITY, point, own};
    for (size_t to = 0; to < work->centers.rows; to++) {
        double cost = mends(work, point, to) ? square_to(work, point, to) : INFINITY;
        if (cost < best.key)
            best = (Keyed){cost, point, to};
    }
    best.key -= square_to(work, point, own);
    return best;
}

/* Makes the mending moves, cheapest first, and says whether there were any. */
static bool mend(const Balance *work) {
    size_t count = 0;
    for (size_t point = 0; point < work->points; point++) {
        work->queue[count] = cheapest_mend(work, point);
        count += isfinite(work->queue[count].key) != 0;
    }
    qsort(work->queue, count, sizeof *work->queue, by_key);
    for (size_t i = 0; i < count; i++)
        if (mends(work, work->queue[i].point, work->queue[i].cluster))
            move(work, work->queue[i].point, work->queue[i].cluster);
    return count > 0;
}

static bool within_limits(const Balance *work) {
    for (size_t cluster = 0; cluster < work->centers.rows; cluster++)
        if (work->loads[cluster] < work->limits.least || work->loads[cluster] > work->limits.most)
            return false;
    return true;
}

static bool balance_once(Balance *work, size_t sweeps, Task *task) {
    matrix_free(&work->centers);
    if (!drawing_centers(work->drawing, &work->centers, &task->error) ||
        !set_prices(work, sweeps, task))
        return false;
    assign(work);
    bool moving = true;
    while (moving && !within_limits(work) && !task_canceled(task))
        moving = mend(work);
    return task_check(task);
}

/* No cluster may be empty, so the least is at least the lightest point. */
static double lightest(const Balance *work) {
    double least = INFINITY;
    for (size_t point = 0; point < work->points; point++)
        least = fmin(least, weight_of(work, point));
    return least;
}

bool balance_sizes(const Drawing *drawing, SizeLimits limits, bool *met, Task *task) {
    Error *error = &task->error;
    size_t points = drawing->points->rows, choices = size_min(drawing->clusters, CHOICES_MAX);
    Balance work = {.drawing = drawing, .limits = limits, .points = points, .choices = choices};
    work.limits.least = fmax(limits.least, lightest(&work) / 2);
    bool ok = NEW_ZEROED(work.prices, drawing->clusters, error) &&
              NEW_ZEROED(work.loads, drawing->clusters, error) &&
              NEW_ZEROED(work.nearest, points * choices, error) &&
              NEW_ZEROED(work.squares, points * choices, error) && NEW(work.queue, points, error);
    for (size_t round = 1; ok && round <= ROUNDS; round++)
        ok = balance_once(&work, round < ROUNDS ? SWEEPS : LAST_SWEEPS, task);
    *met = ok && within_limits(&work);
    matrix_free(&work.centers);
    free(work.prices);
    free(work.loads);
    free(work.nearest);
    free(work.squares);
    free(work.queue);
    return ok;
}
