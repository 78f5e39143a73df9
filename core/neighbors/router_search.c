#include <omp.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/neighbors/router.h"

enum { RETRY_WAYS = 12 };

typedef struct {
    size_t count;
    const Fork *forks[ROUTER_WAYS_MAX];
    float squares[ROUTER_WAYS_MAX]; /* ascending */
} Ways;

static void offer_way(Ways *ways, size_t room, const Fork *fork, float square) {
    if (ways->count == room && square >= ways->squares[room - 1])
        return;
    size_t at = ways->count < room ? ways->count++ : room - 1;
    for (; at > 0 && ways->squares[at - 1] > square; at--) {
        ways->squares[at] = ways->squares[at - 1];
        ways->forks[at] = ways->forks[at - 1];
    }
    ways->squares[at] = square;
    ways->forks[at] = fork;
}

static void offer_row(NearRows *near, size_t room, uint32_t row, float square) {
    if (near->count == room && square >= near->squares[room - 1])
        return;
    size_t at = near->count < room ? near->count++ : room - 1;
    for (; at > 0 && near->squares[at - 1] > square; at--) {
        near->squares[at] = near->squares[at - 1];
        near->rows[at] = near->rows[at - 1];
    }
    near->squares[at] = square;
    near->rows[at] = row;
}

typedef struct {
    const double *point;
    size_t wanted, ways;
    size_t skipped; /* a row that is not wanted, or SIZE_MAX */
    float *shifted;
} Beam;

/* A beam search, level by level. It adds to what `near` holds. */
static void search_beam(const Router *router, Beam beam, NearRows *near) {
    float squares[ROUTER_LEAF];
    uint32_t places[ROUTER_LEAF + LANES];
    Ways levels[2] = {{1, {router->root}, {0}}};
    for (size_t depth = 0; levels[depth % 2].count > 0; depth++) {
        Ways *ways = &levels[depth % 2], *next = &levels[1 - depth % 2];
        next->count = 0;
        for (size_t way = 0; way < ways->count; way++) {
            const Fork *fork = ways->forks[way];
            router->kernels->measure(&fork->fans, beam.point, beam.shifted, squares);
            float limit = INFINITY;
            if (fork->leaf ? near->count == beam.wanted : next->count == beam.ways)
                limit = fork->leaf ? near->squares[beam.wanted - 1] : next->squares[beam.ways - 1];
            size_t count = router->kernels->sift(squares, NULL, fork->count, limit, places);
            for (size_t i = 0; i < count; i++)
                if (!fork->leaf)
                    offer_way(next, beam.ways, fork->children[places[i]], squares[places[i]]);
                else if (fork->rows[places[i]] != beam.skipped)
                    offer_row(near, beam.wanted, fork->rows[places[i]], squares[places[i]]);
        }
    }
}

typedef struct {
    const Router *router;
    const Matrix *queries;
    uint32_t *rows;
    float *squares;
    uint8_t *child_of;
    float *shifted;
} Descent;

static void settle_query(const Descent *descent, const Fork *leaf, size_t query) {
    const Router *router = descent->router;
    const double *point = matrix_row(descent->queries, query);
    float squares[ROUTER_LEAF];
    size_t place = router->kernels->measure(&leaf->fans, point, descent->shifted, squares);
    NearRows near;
    near.count = 1;
    near.rows[0] = leaf->rows[place];
    near.squares[0] = squares[place];
    if (squares[place] > router->tolerance * leaf->spacing)
        search_beam(router, (Beam){point, 1, RETRY_WAYS, SIZE_MAX, descent->shifted}, &near);
    descent->rows[query] = near.rows[0];
    descent->squares[query] = near.squares[0];
}

/* Deals the listed queries to the children. The two arrays change roles at each level. */
static void descend(const Descent *descent, const Fork *fork, uint32_t *listed, uint32_t *spare,
                    size_t count) {
    if (fork->leaf) {
        for (size_t i = 0; i < count; i++)
            settle_query(descent, fork, listed[i]);
        return;
    }
    uint32_t ends[ROUTER_FANOUT + 1] = {0};
    float squares[ROUTER_LEAF];
    for (size_t i = 0; i < count; i++) {
        descent->child_of[i] = descent->router->kernels->measure(
            &fork->fans, matrix_row(descent->queries, listed[i]), descent->shifted, squares);
        ends[descent->child_of[i] + 1]++;
    }
    for (size_t child = 1; child < fork->count; child++)
        ends[child] += ends[child - 1];
    for (size_t i = 0; i < count; i++)
        spare[ends[descent->child_of[i]]++] = listed[i];
    for (size_t child = 0, start = 0; child < fork->count; start = ends[child++])
        if (ends[child] > start)
            descend(descent, fork->children[child], spare + start, listed + start,
                    ends[child] - start);
}

bool router_find(const Router *router, const Matrix *queries, uint32_t *rows, float *squares,
                 Error *error) {
    size_t count = queries->rows;
    Descent descent = {router, queries, rows, squares, NULL, NULL};
    uint32_t *listed = NULL;
    bool ok = NEW(listed, 2 * count, error) && NEW(descent.child_of, count, error) &&
              NEW(descent.shifted, router->cols, error);
    for (size_t i = 0; ok && i < count; i++)
        listed[i] = i;
    if (ok)
        descend(&descent, router->root, listed, listed + count, count);
    free(listed);
    free(descent.child_of);
    free(descent.shifted);
    return ok;
}

uint32_t router_descend(const Router *router, const double *point, float *shifted, float *square) {
    float squares[ROUTER_LEAF];
    for (const Fork *fork = router->root;;) {
        size_t place = router->kernels->measure(&fork->fans, point, shifted, squares);
        if (fork->leaf) {
            *square = squares[place];
            return fork->rows[place];
        }
        fork = fork->children[place];
    }
}

static size_t list_rows(const Fork *fork, size_t first, uint32_t *rows) {
    size_t count = 0;
    for (size_t i = 0; i < fork->count; i++)
        if (!fork->leaf)
            count += list_rows(fork->children[i], first, rows + count);
        else if (fork->rows[i] >= first)
            rows[count++] = fork->rows[i];
    return count;
}

size_t router_list_rows(const Router *router, size_t first, uint32_t *rows) {
    return list_rows(router->root, first, rows);
}

/* Consecutive rows of a leaf search the same forks. */
bool router_list_near(const Router *router, const Matrix *points, size_t first, size_t wanted,
                      size_t ways, NearRows *near, Task *task) {
    size_t room = points->cols + LANES; /* so that threads share no cache line */
    int threads = task_threads(task, (points->rows - first) * ways * ROUTER_LEAF);
    uint32_t *rows = NULL;
    float *shifted = NULL;
    bool ok =
        NEW(rows, points->rows - first, &task->error) && NEW(shifted, threads * room, &task->error);
    size_t count = ok ? list_rows(router->root, first, rows) : 0;
    memset(near, 0, (points->rows - first) * sizeof *near);
#pragma omp parallel for schedule(dynamic, 256) num_threads(threads)
    for (size_t i = 0; i < count; i++) {
        Beam beam = {matrix_row(points, rows[i]), wanted, ways, rows[i],
                     shifted + omp_get_thread_num() * room};
        if (!task_canceled(task))
            search_beam(router, beam, &near[rows[i] - first]);
    }
    free(rows);
    free(shifted);
    return ok && task_check(task);
}
