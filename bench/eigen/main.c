/* Prints the table of docs/eigensolver.md: each solver on the largest component of a refined
 * graph, with its worst relative error against a tight shift-invert solve. */
#include <stdio.h>
#include <string.h>

#include "bench/eigen/peers.h"
#include "core/base/memory.h"
#include "core/eigen/eigen.h"
#include "core/graph/coarsen.h"
#include "core/graph/components.h"
#include "core/graph/measure.h"
#include "core/graph/refined.h"
#include "tests/unit/support/test.h"

enum { PAIRS_MAX = 100, RUNS_MAX = 20 };
static const double LIMIT_MS = 4000, REPEAT_MS = 200;

typedef struct {
    const char *name;
    size_t nodes; /* to coarsen to */
    int pairs;
} Case;

static const Case CASES[] = {
    {"paper/wine", SIZE_MAX, 5},          {"paper/pendigits", SIZE_MAX, 10},
    {"paper/magic", SIZE_MAX, 10},        {"paper/magic", 4000, 100},
    {"large/sipu_worms_2", 14000, 10},    {"large/sipu_worms_2", 4000, 100},
    {"large/sipu_worms_2", SIZE_MAX, 35},
};

typedef struct {
    double tolerance;
    int threads; /* of Kith; 0 for a peer, which has one */
    Peer peer;
} Solver;

static const Solver SOLVERS[] = {
    {EIGEN_LOOSE, .threads = 1},
    {EIGEN_LOOSE, .threads = 2},
    {EIGEN_TIGHT, .threads = 1},
    {EIGEN_LOOSE, .peer = PEER_LANCZOS},
    {EIGEN_LOOSE, .peer = PEER_SHIFT_INVERT},
};

typedef struct {
    const Graph *graph;
    const double *masses;
    int pairs;
    double expected[PAIRS_MAX];
} Problem;

static void require(bool ok, const Task *task) {
    if (ok)
        return;
    fprintf(stderr, "bench-eigen: %s\n", task->error.detail);
    exit(1);
}

/* Lanczos cannot be trusted with a repeated 0, so the peers are spared the other components. */
static void keep_largest_component(Graph *graph, Task *task) {
    Components found;
    uint32_t *place = NULL, *sizes = NULL, largest = 0, kept = 0;
    require(graph_components(graph, &found, task) && NEW(place, graph->nodes, &task->error), task);
    require(NEW_ZEROED(sizes, found.count, &task->error), task);
    for (size_t node = 0; node < graph->nodes; node++)
        sizes[found.of_node[node]]++;
    for (size_t i = 0; i < found.count; i++)
        largest = sizes[i] > sizes[largest] ? i : largest;
    for (size_t node = 0; node < graph->nodes; node++)
        place[node] = found.of_node[node] == largest ? kept++ : UINT32_MAX;
    for (size_t node = 0, entry = 0, written = 0; node < graph->nodes; node++) {
        size_t end = graph->offsets[node + 1];
        for (; place[node] != UINT32_MAX && entry < end; entry++) {
            graph->targets[written] = place[graph->targets[entry]];
            graph->weights[written++] = graph->weights[entry];
        }
        entry = end;
        if (place[node] != UINT32_MAX)
            graph->offsets[place[node] + 1] = written;
    }
    graph->nodes = kept;
    components_free(&found);
    free(place);
    free(sizes);
}

static Graph load_graph(const char *name, Task *task) {
    LabeledSet data = labeled_set_load(name);
    RefineRule rule = {PAPER_BASELINE, (size_t)K_MAX_PER_BASELINE * PAPER_BASELINE, 0,
                       NEIGHBORS_EXACT};
    Neighborhoods found;
    Graph graph;
    GraphStats stats;
    require(neighborhoods_find(&data.points, rule, &found, task) &&
                refined_graph(&found, &graph, &stats, task),
            task);
    neighborhoods_free(&found);
    labeled_set_free(&data);
    keep_largest_component(&graph, task);
    return graph;
}

static bool own_solve(const Problem *problem, Solver solver, double *values) {
    Task task;
    task_init(&task, solver.threads);
    Eigenpairs pairs;
    EigenRequest request = {problem->pairs, problem->masses, solver.tolerance, 0};
    require(eigen_solve(problem->graph, request, &pairs, &task), &task);
    for (int i = 0; i < problem->pairs; i++)
        values[i] = pairs.values[i];
    bool converged = pairs.converged;
    eigenpairs_free(&pairs);
    return converged;
}

/* Prints the best of a few runs. */
static void print_cell(const Problem *problem, Solver solver) {
    double values[PAIRS_MAX] = {0}, best = INFINITY, worst_error = 0, began = clock_ms();
    for (size_t run = 0; run < RUNS_MAX && clock_ms() - began < REPEAT_MS; run++) {
        double start = clock_ms();
        if (!(solver.threads ? own_solve(problem, solver, values)
                             : peer_solve(solver.peer, problem->graph, problem->masses,
                                          problem->pairs, solver.tolerance, LIMIT_MS, values))) {
            printf(" over %.0f |", fmin(clock_ms() - start, LIMIT_MS));
            return;
        }
        best = fmin(best, clock_ms() - start);
    }
    for (int i = 1; i < problem->pairs; i++)
        worst_error = fmax(worst_error, fabs(values[i] / problem->expected[i] - 1));
    printf(" %.*f (%.0e) |", best < 10, best, worst_error);
}

static void run_case(Case chosen, Task *task) {
    Graph graph = load_graph(chosen.name, task);
    Hierarchy hierarchy;
    double *degrees = NULL;
    require(coarsen(&graph, NULL, size_min(chosen.nodes, graph.nodes), &hierarchy, task) &&
                NEW(degrees, graph.nodes, &task->error),
            task);
    for (size_t node = 0; node < graph.nodes; node++)
        degrees[node] = graph_degree(&graph, node);
    Problem problem = {.graph = &graph, .masses = degrees, .pairs = chosen.pairs};
    if (hierarchy.count > 0) {
        problem.graph = &hierarchy.levels[hierarchy.count - 1].graph;
        problem.masses = hierarchy.levels[hierarchy.count - 1].masses;
    }
    require(peer_solve(PEER_SHIFT_INVERT, problem.graph, problem.masses, problem.pairs, 1e-6,
                       INFINITY, problem.expected) ||
                FAIL(&task->error, ERROR_INTERNAL, "no_reference", "ARPACK did not converge."),
            task);
    printf("| %s%s | %zu | %d |", strchr(chosen.name, '/') + 1,
           hierarchy.count ? ", coarsened" : "", problem.graph->nodes, problem.pairs);
    for (size_t i = 0; i < sizeof SOLVERS / sizeof *SOLVERS; i++)
        print_cell(&problem, SOLVERS[i]);
    printf("\n");
    free(degrees);
    hierarchy_free(&hierarchy);
    graph_free(&graph);
}

int main(void) {
    Task task;
    task_init(&task, 2);
    printf("| graph | nodes | pairs | Kith | 2 threads | tight | ARPACK | with CHOLMOD |\n"
           "|---|--:|--:|--:|--:|--:|--:|--:|\n");
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++)
        run_case(CASES[i], &task);
    return 0;
}
