#include "core/partition/cohesion.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/partition/halves.h"
#include "core/partition/sweep.h"

enum { STEPS_MAX = 24, BISECTIONS = 14, VECTORS = STEPS_MAX + 3 };
static const double EIGENVALUE_MIN = 1e-12;
#define UNSEEN UINT32_MAX

struct Cohesion {
    const Sketch *sketch;
    uint32_t *order; /* the piece's nodes, breadth first */
    uint32_t *place; /* a node: its place in that order; UNSEEN between calls */
    Graph piece;     /* the edges within the piece, by place */
    double *vectors; /* VECTORS of them, each with room for every node */
    double *centers; /* room for two */
    SweepStop *stops;
    bool *passed;
};

Cohesion *cohesion_create(const Sketch *sketch, Error *error) {
    size_t nodes = sketch->graph.nodes;
    Cohesion *work = NULL;
    if (!NEW_ZEROED(work, 1, error))
        return NULL;
    work->sketch = sketch;
    if (!NEW(work->order, nodes, error) || !NEW(work->place, nodes, error) ||
        !NEW(work->vectors, VECTORS * nodes, error) ||
        !NEW(work->centers, 2 * sketch->centers.cols, error) || !NEW(work->stops, nodes, error) ||
        !NEW(work->passed, nodes, error) ||
        !graph_create(&work->piece, nodes, graph_entries(&sketch->graph), error)) {
        cohesion_free(work);
        return NULL;
    }
    for (size_t node = 0; node < nodes; node++)
        work->place[node] = UNSEEN;
    return work;
}

void cohesion_free(Cohesion *work) {
    if (!work)
        return;
    free(work->order);
    free(work->place);
    free(work->vectors);
    free(work->centers);
    free(work->stops);
    free(work->passed);
    graph_free(&work->piece);
    free(work);
}

/* Copies the connected piece of the cluster around `start`, and returns its volume. Fills each
 * place's number of edges from the start, and its volume less the edges that leave the cluster. */
static double copy_piece(Cohesion *work, const int32_t *labels, uint32_t start, double *depths,
                         double *masses) {
    const Graph *graph = &work->sketch->graph;
    Graph *piece = &work->piece;
    size_t seen = 1, written = 0;
    double volume = 0;
    work->order[0] = start;
    work->place[start] = 0;
    depths[0] = 0;
    for (size_t at = 0; at < seen; at++) {
        uint32_t node = work->order[at];
        double leaving = 0, inside = 0;
        for (size_t entry = graph->offsets[node]; entry < graph->offsets[node + 1]; entry++) {
            uint32_t other = graph->targets[entry];
            if (labels[other] != labels[start]) {
                leaving += graph->weights[entry];
                continue;
            }
            if (work->place[other] == UNSEEN) {
                depths[seen] = depths[at] + 1;
                work->order[seen] = other;
                work->place[other] = seen++;
            }
            piece->targets[written] = work->place[other];
            inside += piece->weights[written++] = graph->weights[entry];
        }
        piece->offsets[at + 1] = written;
        masses[at] = fmax(work->sketch->volumes[node] - leaving, inside);
        volume += work->sketch->volumes[node];
    }
    piece->nodes = seen;
    return volume;
}

static void forget(Cohesion *work, const uint32_t *members, size_t count) {
    for (size_t i = 0; i < count; i++)
        work->place[members[i]] = UNSEEN;
}

/* A node at the far end of the largest piece, and that piece's share of the cluster. */
static uint32_t find_end(Cohesion *work, const int32_t *labels, const uint32_t *members,
                         size_t count, double *share) {
    double largest = 0, total = 0, *scratch = work->vectors;
    uint32_t end = members[0];
    for (size_t i = 0; i < count; i++) {
        if (work->place[members[i]] != UNSEEN)
            continue;
        double volume = copy_piece(work, labels, members[i], scratch, scratch + count);
        total += volume;
        if (volume > largest) {
            largest = volume;
            end = work->order[work->piece.nodes - 1];
        }
    }
    forget(work, members, count);
    *share = largest / total;
    return end;
}

/* Takes the constant vector out of `values`, and returns the length that it had then. */
static double center_and_normalize(double *values, const double *masses, size_t size) {
    double total = 0, sum = 0, squares = 0;
    for (size_t i = 0; i < size; i++) {
        total += masses[i];
        sum += masses[i] * values[i];
    }
    double mean = sum / total;
    for (size_t i = 0; i < size; i++) {
        values[i] -= mean;
        squares += masses[i] * values[i] * values[i];
    }
    double length = sqrt(squares), scale = length > 0 ? 1 / length : 0;
    for (size_t i = 0; i < size; i++)
        values[i] *= scale;
    return length;
}

/* Fills the Laplacian times `values`, and returns the two's product. */
static double apply_laplacian(const Graph *piece, const double *values, double *product) {
    double energy = 0;
    for (size_t at = 0; at < piece->nodes; at++) {
        double own = values[at], even = 0, odd = 0;
        size_t entry = piece->offsets[at], end = piece->offsets[at + 1];
        for (; entry + 1 < end; entry += 2) {
            even += piece->weights[entry] * (own - values[piece->targets[entry]]);
            odd += piece->weights[entry + 1] * (own - values[piece->targets[entry + 1]]);
        }
        if (entry < end)
            even += piece->weights[entry] * (own - values[piece->targets[entry]]);
        product[at] = even + odd;
        energy += own * product[at];
    }
    return energy;
}

typedef struct {
    double diagonal[STEPS_MAX], beside[STEPS_MAX];
    size_t size;
} Tridiagonal;

/* By bisection on a logarithmic scale. A shift lies under every eigenvalue if all the pivots of the
 * shifted matrix are above 0. */
static double smallest_eigenvalue(const Tridiagonal *matrix) {
    double low = EIGENVALUE_MIN, high = fmax(matrix->diagonal[0], low);
    for (size_t i = 0; i < BISECTIONS; i++) {
        double shift = sqrt(low * high), pivot = matrix->diagonal[0] - shift;
        for (size_t row = 1; row < matrix->size && pivot > 0; row++)
            pivot = matrix->diagonal[row] - shift -
                    matrix->beside[row - 1] * matrix->beside[row - 1] / pivot;
        *(pivot > 0 ? &low : &high) = shift;
    }
    return high;
}

/* Inverse iteration, with a shift just under the eigenvalue. */
static void smallest_eigenvector(const Tridiagonal *matrix, double eigenvalue, double *vector) {
    const double *beside = matrix->beside;
    double pivots[STEPS_MAX];
    for (size_t row = 0; row < matrix->size; row++) {
        double taken = row ? beside[row - 1] * beside[row - 1] / pivots[row - 1] : 0;
        pivots[row] = fmax(matrix->diagonal[row] - 0.99 * eigenvalue - taken, EIGENVALUE_MIN);
        vector[row] = row == 0;
    }
    for (size_t round = 0; round < 2; round++) {
        for (size_t row = 1; row < matrix->size; row++)
            vector[row] -= beside[row - 1] / pivots[row - 1] * vector[row - 1];
        for (size_t row = matrix->size; row-- > 0;) {
            double later = row + 1 < matrix->size ? beside[row] * vector[row + 1] : 0;
            vector[row] = (vector[row] - later) / pivots[row];
        }
    }
}

/* `basis` holds the first vector, and has room for the others. */
static Tridiagonal lanczos(const Graph *piece, const double *masses, double *basis) {
    const double exhausted = 1e-7; /* of the step's eigenvalue: the vectors span all there is */
    Tridiagonal matrix = {0};
    size_t size = piece->nodes;
    double beside = 0;
    center_and_normalize(basis, masses, size);
    for (double *current = basis; matrix.size < size_min(STEPS_MAX, size - 1); current += size) {
        double *next = current + size, diagonal = apply_laplacian(piece, current, next);
        const double *previous = matrix.size ? current - size : current;
        for (size_t i = 0; i < size; i++)
            next[i] = next[i] / masses[i] - diagonal * current[i] - beside * previous[i];
        matrix.diagonal[matrix.size] = diagonal;
        matrix.beside[matrix.size++] = beside = center_and_normalize(next, masses, size);
        if (!(beside > exhausted * diagonal))
            break;
    }
    return matrix;
}

/* Fills the piece's first eigenvector above 0, and returns its eigenvalue. */
static double solve(const Graph *piece, const double *masses, double *basis, double *vector) {
    Tridiagonal matrix = lanczos(piece, masses, basis);
    double eigenvalue = smallest_eigenvalue(&matrix), weights[STEPS_MAX];
    smallest_eigenvector(&matrix, eigenvalue, weights);
    memset(vector, 0, piece->nodes * sizeof *vector);
    for (size_t step = 0; step < matrix.size; step++)
        for (size_t i = 0; i < piece->nodes; i++)
            vector[i] += weights[step] * basis[step * piece->nodes + i];
    return eigenvalue;
}

/* The share of a random walk's steps that leave their node: 1 unless nodes were merged. */
static double moving_share(const Graph *piece, const double *masses) {
    double edges = 0, volume = 0;
    for (size_t entry = 0; entry < graph_entries(piece); entry++)
        edges += piece->weights[entry];
    for (size_t at = 0; at < piece->nodes; at++)
        volume += masses[at];
    return edges / volume;
}

/* Half of all edges cross any even cut among many dimensions, and far fewer in a plane. */
static double guess_for_one_node(const Digest *digest) {
    return pow(digest->points, -digest->flatness / 2) / 2;
}

/* The gap between the largest piece and the others. */
static double gap_of_pieces(const Cohesion *work, const uint32_t *members, size_t count) {
    for (size_t i = 0; i < count; i++)
        work->vectors[i] = work->place[members[i]] == UNSEEN;
    return halves_gap(work->sketch, members, count, work->vectors, work->centers);
}

static void split_piece(const Cohesion *work, const double *masses, double *basis, Inside *inside) {
    const Graph *piece = &work->piece;
    double *sides = work->vectors, moving = moving_share(piece, masses);
    double eigenvalue = solve(piece, masses, basis, sides);
    inside->cohesion = fmin(moving * acos(1 - fmin(eigenvalue / moving, 2)) / M_PI, 0.5);
    for (uint32_t at = 0; at < piece->nodes; at++)
        work->stops[at] = (SweepStop){sides[at], work->sketch->digests[work->order[at]].points, at};
    inside->bottleneck = sweep_narrowest(piece, masses, work->stops, work->passed);
    double gap = halves_gap(work->sketch, work->order, piece->nodes, sides, work->centers);
    inside->gap = fmax(inside->gap, gap);
}

Inside cohesion_measure(Cohesion *work, const int32_t *labels, const uint32_t *members,
                        size_t count) {
    double share = 1, *masses = work->vectors + count, *basis = masses + count;
    uint32_t end = find_end(work, labels, members, count, &share);
    copy_piece(work, labels, end, basis, masses);
    Inside inside = {.cohesion = guess_for_one_node(&work->sketch->digests[end]),
                     .bottleneck = 0.5,
                     .detached = 1 - share,
                     .gap = work->piece.nodes < count ? gap_of_pieces(work, members, count) : 0};
    forget(work, members, count);
    if (work->piece.nodes > 1)
        split_piece(work, masses, basis, &inside);
    inside.cohesion *= share * share;
    inside.bottleneck *= share * share;
    return inside;
}
