#include "core/neighbors/cells_train.h"

#include <omp.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/base/rows.h"
#include "core/neighbors/router.h"
#include "core/neighbors/search.h"

enum {
    TRAINING_PER_CELL = 24, /* points that k-means sees */
    TRAINING_ROUNDS = 3,
    ASSIGN_ROWS = 128, /* fixed, so that the products do not depend on the number of threads */
    MULTIPLIED_CELLS_MAX = 2048, /* among more centres a router is quicker than a product */
    ROUTED_ROWS = 4096,
};

/* The i-th of `count` rows that are drawn from equal stretches of the points. */
static const double *drawn_point(const Matrix *points, size_t i, size_t count) {
    size_t from = i * points->rows / count, to = (i + 1) * points->rows / count;
    return matrix_row(points, from + mix_bits(i) % size_max(to - from, 1));
}

static void shift_centers(const Cells *cells) {
    for (size_t cell = 0; cell < cells->count; cell++)
        cells_shift(cells, matrix_row(&cells->centers, cell), cells->origin, cells->shifted_centers,
                    cell);
}

static bool assign_by_products(const Matrix *points, size_t count, const Cells *cells,
                               uint32_t *cell_of, Task *task) {
    int threads = task_threads(task, count * cells->count);
    size_t room = ASSIGN_ROWS * (cells->cols + 1 + cells->count);
    float *space;
    if (!NEW(space, threads * room, &task->error))
        return false;
#pragma omp parallel for schedule(dynamic) num_threads(threads)
    for (size_t first = 0; first < count; first += ASSIGN_ROWS) {
        if (task_canceled(task))
            continue;
        float *squares = space + omp_get_thread_num() * room;
        Shifted shifted = {.norms = squares + ASSIGN_ROWS * cells->count};
        shifted.values = shifted.norms + ASSIGN_ROWS;
        size_t rows = size_min(count - first, ASSIGN_ROWS);
        for (size_t i = 0; i < rows; i++)
            cells_shift(cells, drawn_point(points, first + i, count), cells->origin, shifted, i);
        cells_center_squares(cells, shifted, rows, squares);
        for (size_t i = 0; i < rows; i++)
            cell_of[first + i] = first_least(squares + i * cells->count, cells->count);
    }
    free(space);
    return task_check(task);
}

typedef struct {
    const Matrix *points;
    size_t count;
    Router router;
    uint32_t *cell_of;
} Routing;

static bool route_block(void *context, size_t block, Batch *batch, Error *error) {
    (void)batch;
    const Routing *routing = context;
    size_t first = block * ROUTED_ROWS, cols = routing->points->cols;
    float squares[ROUTED_ROWS];
    Matrix drawn;
    if (!matrix_reserve(&drawn, size_min(routing->count - first, ROUTED_ROWS), cols, error))
        return false;
    for (size_t i = 0; i < drawn.rows; i++)
        memcpy(matrix_row(&drawn, i), drawn_point(routing->points, first + i, routing->count),
               cols * sizeof(double));
    bool ok = router_find(&routing->router, &drawn, routing->cell_of + first, squares, error);
    matrix_free(&drawn);
    return ok;
}

/* Finds the nearest centre of `count` drawn points, or among very many centres a near one. With all
 * the rows drawn, the i-th is row i. */
static bool assign(const Matrix *points, size_t count, const Cells *cells, uint32_t *cell_of,
                   Task *task) {
    shift_centers(cells);
    if (cells->count <= MULTIPLIED_CELLS_MAX)
        return assign_by_products(points, count, cells, cell_of, task);
    Routing routing = {points, count, .cell_of = cell_of};
    bool ok = router_build(&cells->centers, NULL, cells->count, &routing.router, task) &&
              for_batches((count + ROUTED_ROWS - 1) / ROUTED_ROWS, route_block, &routing, task);
    router_free(&routing.router);
    return ok;
}

/* Sorts 0 … count - 1 by cell, stably, and sets the cells' starts and sizes. */
static void group(const uint32_t *cell_of, size_t count, Cells *cells, uint32_t *order) {
    memset(cells->sizes, 0, cells->count * sizeof *cells->sizes);
    for (size_t i = 0; i < count; i++)
        cells->sizes[cell_of[i]]++;
    for (size_t cell = 0, end = 0; cell < cells->count; cell++)
        cells->starts[cell] = end += cells->sizes[cell];
    cells->starts[cells->count] = count;
    for (size_t i = count; i-- > 0;)
        order[--cells->starts[cell_of[i]]] = i;
}

static void move_centers(const Matrix *points, size_t count, const uint32_t *order, Cells *cells,
                         const Task *task) {
#pragma omp parallel for schedule(dynamic, 8) num_threads(task_threads(task, count * cells->cols))
    for (size_t cell = 0; cell < cells->count; cell++) {
        double *center = matrix_row(&cells->centers, cell);
        for (size_t i = 0; i < cells->sizes[cell]; i++) {
            const double *point = drawn_point(points, order[cells->starts[cell] + i], count);
            double share = 1 / (double)(i + 1);
            for (size_t col = 0; col < cells->cols; col++)
                center[col] = i ? center[col] + share * (point[col] - center[col]) : point[col];
        }
    }
}

/* A few rounds of Lloyd's algorithm on a sample: cells have to be compact, not optimal. */
static bool train(const Matrix *points, Cells *cells, uint32_t *cell_of, uint32_t *order,
                  Task *task) {
    size_t count = size_min(points->rows, TRAINING_PER_CELL * cells->count);
    for (size_t cell = 0; cell < cells->count; cell++)
        memcpy(matrix_row(&cells->centers, cell), drawn_point(points, cell, cells->count),
               cells->cols * sizeof(double));
    for (int round = 0; round < TRAINING_ROUNDS; round++) {
        if (!assign(points, count, cells, cell_of, task))
            return false;
        group(cell_of, count, cells, order);
        move_centers(points, count, order, cells, task);
    }
    return true;
}

/* Puts after each centre of a run the nearest of those left. `squares` is working space. */
static void chain_run(const Cells *cells, size_t first, size_t count, float *squares,
                      uint32_t *order) {
    Shifted run = shifted_from(cells->shifted_centers, first, cells->cols);
    shifted_squares(run, count, run, count, cells->cols, squares);
    for (size_t i = 0; i < count * count; i++)
        squares[i] = squares[i] < FLT_MAX ? squares[i] : FLT_MAX;
    for (size_t link = 0, cell = 0; link < count; link++) {
        order[first + link] = first + cell;
        for (size_t other = 0; other < count; other++)
            squares[other * count + cell] = INFINITY;
        cell = first_least(squares + cell * count, count);
    }
}

static bool reorder_centers(Cells *cells, const uint32_t *order, Task *task) {
    Matrix before = cells->centers;
    bool ok = matrix_pick(&before, order, cells->count, 0, cells->cols, &cells->centers, task);
    matrix_free(&before);
    return ok;
}

/* Puts near centres together, so that a batch of consecutive nodes mostly wants the same cells.
 * Very many are first sorted by a router's leaves, which drops some of those that are equal. */
static bool chain_centers(Cells *cells, uint32_t *order, Task *task) {
    size_t run = size_min(cells->count, MULTIPLIED_CELLS_MAX);
    Router router = {0};
    float *squares = NULL;
    bool ok =
        NEW(squares, run * run, &task->error) &&
        (cells->count == run || router_build(&cells->centers, NULL, cells->count, &router, task));
    if (ok && router.root) {
        cells->count = router_list_rows(&router, 0, order);
        ok = reorder_centers(cells, order, task);
    }
    if (ok)
        shift_centers(cells);
    for (size_t first = 0; ok && first < cells->count; first += run)
        chain_run(cells, first, size_min(run, cells->count - first), squares, order);
    router_free(&router);
    free(squares);
    return ok && reorder_centers(cells, order, task);
}

bool cells_train(const Matrix *points, Cells *cells, uint32_t *row_of_node, Task *task) {
    uint32_t *cell_of = NULL;
    bool ok = NEW(cell_of, points->rows, &task->error) &&
              train(points, cells, cell_of, row_of_node, task) &&
              chain_centers(cells, row_of_node, task) &&
              assign(points, points->rows, cells, cell_of, task);
    if (ok)
        group(cell_of, points->rows, cells, row_of_node);
    free(cell_of);
    return ok;
}
