#include "bench/eigen/peers.h"

#include <arpack/arpack.h>
#include <math.h>
#include <string.h>
#include <suitesparse/cholmod.h>

#include "core/base/memory.h"
#include "core/base/select.h"
#include "core/graph/measure.h"

/* Added to the diagonal, so that the matrix has a Cholesky factor. */
static const double SHIFT = 1e-9;

typedef struct {
    cholmod_common common;
    cholmod_sparse *matrix;
    cholmod_factor *factor; /* NULL for plain Lanczos */
    cholmod_dense *in, *out, *scratch[2];
} Operator;

/* The upper triangle of M^(-1/2) (D - W) M^(-1/2) + SHIFT I. */
static cholmod_sparse *normalized(const Graph *graph, const double *masses,
                                  cholmod_common *common) {
    cholmod_sparse *matrix =
        cholmod_allocate_sparse(graph->nodes, graph->nodes, graph_entries(graph) / 2 + graph->nodes,
                                false, true, 1, CHOLMOD_REAL, common);
    int *starts = matrix->p, *rows = matrix->i, count = 0;
    double *values = matrix->x;
    for (size_t node = 0; node < graph->nodes; node++) {
        for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++) {
            uint32_t other = graph->targets[entry];
            if (other > node)
                continue;
            rows[count] = (int)other;
            values[count++] = -graph->weights[entry] / sqrt(masses[node] * masses[other]);
        }
        rows[count] = (int)node;
        values[count++] = graph_degree(graph, node) / masses[node] + SHIFT;
        starts[node + 1] = count;
    }
    return matrix;
}

static void apply(Operator *op, const double *in, double *out) {
    size_t bytes = op->in->nrow * sizeof *in;
    memcpy(op->in->x, in, bytes);
    if (op->factor)
        cholmod_solve2(CHOLMOD_A, op->factor, op->in, NULL, &op->out, NULL, &op->scratch[0],
                       &op->scratch[1], &op->common);
    else
        cholmod_sdmult(op->matrix, 0, (double[]){1, 0}, (double[]){0, 0}, op->in, op->out,
                       &op->common);
    memcpy(out, op->out->x, bytes);
}

static bool run_arpack(Operator *op, int count, double tolerance, double deadline, double *values) {
    int size = (int)op->in->nrow,
        basis = (int)size_min(size_max(2 * count + 1, op->factor ? 20 : 40), size);
    int room = basis * (basis + 8), request = 0, status = 0, places[11] = {0};
    int settings[11] = {[0] = 1, [2] = 1000000, [6] = 1};
    const char *which = op->factor ? "LA" : "SA";
    Error error;
    double *residual = NULL, *vectors = NULL, *exchange = NULL, *work = NULL;
    int *chosen = NULL;
    bool ok = NEW(residual, size, &error) && NEW(vectors, (size_t)size * basis, &error) &&
              NEW(exchange, 3 * (size_t)size, &error) && NEW(work, room, &error) &&
              NEW_ZEROED(chosen, basis, &error);
    while (ok) {
        dsaupd_c(&request, "I", size, which, count, tolerance, residual, basis, vectors, size,
                 settings, places, exchange, work, room, &status);
        if (abs(request) != 1)
            break;
        apply(op, exchange + places[0] - 1, exchange + places[1] - 1);
        ok = clock_ms() < deadline;
    }
    if (ok && status == 0)
        dseupd_c(true, "A", chosen, values, vectors, size, 0, "I", size, which, count, tolerance,
                 residual, basis, vectors, size, settings, places, exchange, work, room, &status);
    free(residual);
    free(vectors);
    free(exchange);
    free(work);
    free(chosen);
    return ok && status == 0;
}

bool peer_solve(Peer peer, const Graph *graph, const double *masses, int count, double tolerance,
                double limit_ms, double *values) {
    double deadline = clock_ms() + limit_ms;
    Operator op = {0};
    cholmod_start(&op.common);
    op.matrix = normalized(graph, masses, &op.common);
    op.in = cholmod_zeros(graph->nodes, 1, CHOLMOD_REAL, &op.common);
    op.out = cholmod_zeros(graph->nodes, 1, CHOLMOD_REAL, &op.common);
    if (peer == PEER_SHIFT_INVERT) {
        op.factor = cholmod_analyze(op.matrix, &op.common);
        cholmod_factorize(op.matrix, op.factor, &op.common);
    }
    bool ok = run_arpack(&op, count, tolerance, deadline, values);
    for (int i = 0; ok && i < count; i++)
        values[i] = (op.factor ? 1 / values[i] : values[i]) - SHIFT;
    if (ok)
        sort_values(values, count);
    cholmod_dense **dense[] = {&op.in, &op.out, &op.scratch[0], &op.scratch[1]};
    for (size_t i = 0; i < sizeof dense / sizeof *dense; i++)
        cholmod_free_dense(dense[i], &op.common);
    cholmod_free_factor(&op.factor, &op.common);
    cholmod_free_sparse(&op.matrix, &op.common);
    cholmod_finish(&op.common);
    return ok;
}
