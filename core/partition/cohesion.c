#include "core/partition/cohesion.h"

#include <math.h>

#include "core/base/memory.h"

enum { STEPS_MAX = 24, BISECTIONS = 14, VECTORS = 4 };
static const double EIGENVALUE_MIN = 1e-12;
#define UNSEEN UINT32_MAX

struct Cohesion {
    const Sketch *sketch;
    uint32_t *order; /* the piece's nodes, breadth first */
    uint32_t *place; /* a node: its place in that order; UNSEEN between calls */
    Graph piece;     /* the edges within the piece, by place */
    double *vectors; /* VECTORS of them, each with room for every node */
};

Cohesion *cohesion_create(const Sketch *sketch, Error *error) {
    size_t nodes = sketch->graph.nodes;
    Cohesion *work = NULL;
    if (!NEW_ZEROED(work, 1, error))
        return NULL;
    work->sketch = sketch;
    if (!NEW(work->order, nodes, error) || !NEW(work->place, nodes, error) ||
        !NEW(work->vectors, VECTORS * nodes, error) ||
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

static double lanczos(const Graph *piece, const double *masses, double *current, double *previous,
                      double *product) {
    const double exhausted = 1e-7; /* of the step's eigenvalue: the vectors span all there is */
    Tridiagonal matrix = {0};
    size_t size = piece->nodes;
    double beside = 0;
    center_and_normalize(current, masses, size);
    for (size_t i = 0; i < size; i++)
        previous[i] = 0;
    while (matrix.size < size_min(STEPS_MAX, size - 1)) {
        double diagonal = apply_laplacian(piece, current, product), *next = previous;
        for (size_t i = 0; i < size; i++)
            next[i] = product[i] / masses[i] - diagonal * current[i] - beside * previous[i];
        matrix.diagonal[matrix.size] = diagonal;
        matrix.beside[matrix.size++] = beside = center_and_normalize(next, masses, size);
        if (!(beside > exhausted * diagonal))
            break;
        previous = current;
        current = next;
    }
    return smallest_eigenvalue(&matrix);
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

double cohesion_measure(Cohesion *work, const int32_t *labels, const uint32_t *members,
                        size_t count) {
    double share = 1, *start = work->vectors, *masses = start + count;
    uint32_t end = find_end(work, labels, members, count, &share);
    copy_piece(work, labels, end, start, masses);
    forget(work, members, count);
    if (work->piece.nodes == 1)
        return share * share * guess_for_one_node(&work->sketch->digests[end]);
    double moving = moving_share(&work->piece, masses);
    double eigenvalue = lanczos(&work->piece, masses, start, masses + count, masses + 2 * count);
    return share * share * fmin(moving * acos(1 - fmin(eigenvalue / moving, 2)) / M_PI, 0.5);
}
