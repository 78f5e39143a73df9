#include "core/neighbors/search.h"

#include "core/base/memory.h"
#include "core/neighbors/recall.h"

enum { PROBES = 32, CHOICES_PER_NEIGHBOR = 8 };

/* Costs are those of one query, in units of about 2 ns of a core with AVX-512. */

static double tree_cost(double effort, size_t cols) {
    return effort * (2 * (double)cols + 12);
}

static double cells_cost(double points_met, size_t cols) {
    return points_met * ((double)cols / 20 + 0.6);
}

/* What even the smallest budget costs: the centres, twice, and a few cells. */
static double least_cells_cost(const Nodes *nodes) {
    return cells_cost(16 * fmin(sqrt((double)nodes->count), 256), nodes->cols) + 3000;
}

/* Exactness is given up only where it would take more than a few seconds. */
static const double AFFORDABLE = 2e9;

/* Counts the work of a few queries, with the kernels that every machine has. */
static bool probe_tree(const Search *search, double *cost, Task *task) {
    const Nodes *nodes = &search->nodes;
    Batch batch = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < PROBES; i++) {
        ok = batch_start(&batch, 1, search->plan.width, &task->error);
        if (ok) {
            batch.queries[0].point = node_point(nodes, (2 * i + 1) * nodes->count / PROBES / 2);
            ok = tree_search(&search->tree, nodes, &KERNELS_PORTABLE, &batch, task, &task->error);
        }
    }
    *cost = tree_cost((double)batch.effort / PROBES, nodes->cols);
    batch_free(&batch);
    return ok && task_check(task);
}

static bool use_tree(const Matrix *points, Search *search, Task *task) {
    cells_free(&search->cells);
    search->plan.engine = ENGINE_TREE;
    search->budget = BUDGET_ALL;
    return tree_build(points, search->plan.kernels, &search->tree, &search->nodes, task);
}

static bool use_cells(const Matrix *points, bool approximate, Search *search, Task *task) {
    tree_free(&search->tree);
    search->plan.engine = ENGINE_CELLS;
    search->budget = BUDGET_ALL;
    return cells_build(points, search->plan.kernels, &search->cells, &search->nodes, task) &&
           (!approximate || recall_choose_budget(search, &search->budget, task));
}

static bool use_cheapest(const Matrix *points, Search *search, Task *task) {
    double rows = (double)points->rows, by_tree = INFINITY;
    double least = least_cells_cost(&search->nodes);
    double by_cells = least + cells_cost(rows, points->cols);
    if (points->cols <= TREE_COLS_MAX) {
        by_tree = tree_cost(rows / LANES, points->cols); /* if it pruned nothing */
        bool surely_best = by_tree <= by_cells && by_tree * rows <= AFFORDABLE;
        if (!use_tree(points, search, task) || !(surely_best || probe_tree(search, &by_tree, task)))
            return false;
    }
    double exact = fmin(by_tree, by_cells);
    /* An approximate search has to be at least twice as fast to be worth its errors. */
    if (search->plan.mode == NEIGHBORS_AUTO && exact * rows > AFFORDABLE && exact > 2 * least) {
        if (!use_cells(points, true, search, task))
            return false;
        if (exact > 2 * (least + cells_cost((double)search->budget, points->cols)))
            return true;
        search->budget = BUDGET_ALL;
    }
    if (by_tree <= by_cells)
        return search->tree.root || use_tree(points, search, task);
    return search->cells.count || use_cells(points, false, search, task);
}

bool search_create(const Matrix *points, SearchPlan plan, Search *search, Task *task) {
    *search = (Search){.plan = plan, .nodes = {.count = points->rows, .cols = points->cols}};
    search->plan.kernels = plan.kernels ? plan.kernels : kernels_fastest();
    bool approximate = plan.mode == NEIGHBORS_APPROXIMATE;
    bool ok = NEW(search->nodes.row_of_node, points->rows, &task->error);
    if (approximate || plan.engine == ENGINE_CELLS)
        ok = ok && use_cells(points, approximate, search, task);
    else if (plan.engine == ENGINE_TREE)
        ok = ok && use_tree(points, search, task);
    else
        ok = ok && use_cheapest(points, search, task);
    if (!ok)
        search_free(search);
    return ok;
}

void search_free(Search *search) {
    tree_free(&search->tree);
    cells_free(&search->cells);
    free(search->nodes.row_of_node);
    *search = (Search){0};
}

size_t search_memory(size_t rows, size_t cols) {
    size_t engine = cols <= TREE_COLS_MAX ? tree_memory(rows, cols) : 0;
    return rows * sizeof(uint32_t) + size_max(engine, cells_memory(rows, cols));
}

bool search_run(const Search *search, Batch *batch, Task *task, Error *error) {
    /* However wide a query, it chooses from several times as many points. */
    size_t budget = size_max(search->budget, CHOICES_PER_NEIGHBOR * batch->width);
    bool ok =
        search->plan.engine == ENGINE_TREE
            ? tree_search(&search->tree, &search->nodes, search->plan.kernels, batch, task, error)
            : cells_search(&search->cells, &search->nodes, budget, batch, task, error);
    return ok && !task_canceled(task);
}

bool for_batches(size_t count, BatchStep *step, void *context, Task *task) {
    atomic_bool failed = false;
#pragma omp parallel num_threads((int)size_min(task->threads, size_max(count, 1)))
    {
        Batch batch = {0};
        Error error;
        error.kind = ERROR_NONE;
#pragma omp for schedule(dynamic) nowait
        for (size_t index = 0; index < count; index++)
            if (!failed && !task_canceled(task) && !step(context, index, &batch, &error) &&
                !atomic_exchange(&failed, true) && error.kind != ERROR_NONE)
                task->error = error;
        batch_free(&batch);
    }
    return task_check(task) && !failed;
}
