#include "core/eigen/multigrid.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/vectorized.h"
#include "core/graph/measure.h"

enum { GROUP_SIZE = 8 };

/* A vector that is constant on groups has steps at their borders, which make a coarse grid stiffer
 * than the finer one. Softer edges make up for it (Braess, 1995). */
static const double SOFTENING = 0.65;

/* Moves the edges to earlier nodes to the front, and returns where the others start. */
static size_t split_entries(Graph *graph, size_t node) {
    size_t later = graph->offsets[node];
    for (size_t entry = later; entry < graph->offsets[node + 1]; entry++) {
        uint32_t target = graph->targets[entry];
        float weight = graph->weights[entry];
        graph->targets[entry] = graph->targets[later];
        graph->weights[entry] = graph->weights[later];
        graph->targets[later] = target;
        graph->weights[later] = weight;
        later += target < node;
    }
    return later;
}

static bool grid_create(Graph *graph, const double *masses, float softening, Grid *grid,
                        Task *task) {
    Error *error = &task->error;
    grid->graph = graph;
    if (!NEW(grid->later, graph->nodes, error) || !NEW(grid->masses, graph->nodes, error) ||
        !NEW(grid->degrees, graph->nodes, error) ||
        !NEW(grid->inverse_diagonal, graph->nodes, error))
        return false;
#pragma omp parallel for num_threads(task_threads(task, graph_entries(graph)))
    for (size_t node = 0; node < graph->nodes; node++) {
        for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++)
            graph->weights[entry] *= softening;
        grid->later[node] = split_entries(graph, node);
        grid->masses[node] = (float)masses[node];
        grid->degrees[node] = (float)graph_degree(graph, node);
    }
    return task_check(task);
}

bool multigrid_create(Graph *graph, const double *masses, size_t coarsest, Multigrid *multigrid,
                      Task *task) {
    *multigrid = (Multigrid){.count = 1};
    Hierarchy *hierarchy = &multigrid->hierarchy;
    bool ok = coarsen_by(graph, masses, coarsest, GROUP_SIZE, hierarchy, task) &&
              grid_create(graph, masses, 1, &multigrid->grids[0], task);
    float softening = 1;
    for (size_t i = 0; ok && i < hierarchy->count; i++) {
        Level *level = &hierarchy->levels[i];
        softening *= (float)SOFTENING;
        multigrid->grids[i].parent = level->parent;
        multigrid->cycle_room += 2 * level->graph.nodes;
        ok = grid_create(&level->graph, level->masses, softening,
                         &multigrid->grids[multigrid->count++], task);
    }
    if (!ok)
        multigrid_free(multigrid);
    return ok;
}

void multigrid_free(Multigrid *multigrid) {
    for (Grid *grid = multigrid->grids; grid < multigrid->grids + multigrid->count; grid++) {
        free(grid->later);
        free(grid->masses);
        free(grid->degrees);
        free(grid->inverse_diagonal);
    }
    hierarchy_free(&multigrid->hierarchy);
    *multigrid = (Multigrid){0};
}

void multigrid_shift(Multigrid *multigrid, size_t level, double shift) {
    for (Grid *grid = multigrid->grids + level; grid < multigrid->grids + multigrid->count; grid++)
        for (size_t node = 0; node < grid->graph->nodes; node++)
            grid->inverse_diagonal[node] =
                (float)(1 / (grid->degrees[node] + shift * grid->masses[node]));
}

typedef struct {
    Half low, high;
} Sum;

/* Adds the weighted values of the neighbours in a range of entries. */
static inline __attribute__((always_inline)) void
add_neighbors(const Graph *graph, size_t first, size_t end, const Lanes *values, Sum *sum) {
    for (size_t entry = first; entry < end; entry++) {
        sum->low += graph->weights[entry] * LOW(values[graph->targets[entry]]);
        sum->high += graph->weights[entry] * HIGH(values[graph->targets[entry]]);
    }
}

/* One step of Gauss-Seidel, over a node's entries up to `end`. */
static inline __attribute__((always_inline)) void
relax(const Grid *grid, const Graph *graph, size_t node, size_t end, const Lanes *in, Lanes *out) {
    Sum sum = {LOW(in[node]), HIGH(in[node])};
    float inverse = grid->inverse_diagonal[node];
    add_neighbors(graph, graph->offsets[node], end, out, &sum);
    LOW(out[node]) = sum.low * inverse;
    HIGH(out[node]) = sum.high * inverse;
}

/* From zeros, so that only the earlier neighbours count. */
VECTORIZED static void sweep_forward(const Grid *grid, const Lanes *in, Lanes *out) {
    const Graph graph = *grid->graph;
    for (size_t node = 0; node < graph.nodes; node++)
        relax(grid, &graph, node, grid->later[node], in, out);
}

/* What a forward sweep leaves unsolved is just the pull of the later neighbours. */
VECTORIZED static void restrict_residual(const Grid *grid, const Lanes *out, Lanes *coarse) {
    const Graph graph = *grid->graph;
    for (size_t node = 0; node < graph.nodes; node++) {
        Sum sum = {0};
        Lanes *parent = &coarse[grid->parent[node]];
        add_neighbors(&graph, grid->later[node], graph.offsets[node + 1], out, &sum);
        LOW(*parent) += sum.low;
        HIGH(*parent) += sum.high;
    }
}

VECTORIZED static void add_coarse(const Grid *grid, const Lanes *coarse, Lanes *out) {
    for (size_t node = 0; node < grid->graph->nodes; node++) {
        const Lanes *parent = &coarse[grid->parent[node]];
        LOW(out[node]) += LOW(*parent);
        HIGH(out[node]) += HIGH(*parent);
    }
}

VECTORIZED static void sweep_backward(const Grid *grid, const Lanes *in, Lanes *out) {
    const Graph graph = *grid->graph;
    for (size_t node = graph.nodes; node-- > 0;)
        relax(grid, &graph, node, graph.offsets[node + 1], in, out);
}

void multigrid_cycle(const Multigrid *multigrid, size_t level, const Lanes *in, Lanes *out,
                     Lanes *scratch, Task *task) {
    const Grid *grid = &multigrid->grids[level];
    sweep_forward(grid, in, out);
    if (grid->parent && !task_canceled(task)) {
        size_t coarse_nodes = grid[1].graph->nodes;
        Lanes *coarse_in = scratch, *coarse_out = scratch + coarse_nodes;
        memset(coarse_in, 0, coarse_nodes * sizeof(Lanes));
        restrict_residual(grid, out, coarse_in);
        multigrid_cycle(multigrid, level + 1, coarse_in, coarse_out, coarse_out + coarse_nodes,
                        task);
        add_coarse(grid, coarse_out, out);
    }
    if (!task_canceled(task))
        sweep_backward(grid, in, out);
}

/* Summing differences keeps the digits of a nearly constant vector, which D x - W x would lose. */
VECTORIZED void grid_apply(const Grid *grid, const Lanes *values, const Lanes *in, Lanes *out) {
    const Graph graph = *grid->graph;
    for (size_t node = 0; node < graph.nodes; node++) {
        Sum own = {LOW(in[node]), HIGH(in[node])};
        Sum sum = {-LOW(*values) * (grid->masses[node] * own.low),
                   -HIGH(*values) * (grid->masses[node] * own.high)};
        for (size_t entry = graph.offsets[node]; entry < graph.offsets[node + 1]; entry++) {
            sum.low += graph.weights[entry] * (own.low - LOW(in[graph.targets[entry]]));
            sum.high += graph.weights[entry] * (own.high - HIGH(in[graph.targets[entry]]));
        }
        LOW(out[node]) = sum.low;
        HIGH(out[node]) = sum.high;
    }
}
