#include "core/learn/similarity.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/graph/refined.h"
#include "core/learn/neighbor_table.h"

/* Returns the largest count. */
static double count_shared(const Nearest *nearest, const double *weights, size_t points,
                           const Matrix *similarity) {
    double largest = 0;
    for (size_t point = 0; point < points; point++) {
        size_t first = nearest[point].first, second = nearest[point].second;
        double shared = matrix_row(similarity, first)[second] + weights[point];
        matrix_row(similarity, first)[second] = matrix_row(similarity, second)[first] = shared;
        largest = fmax(largest, shared);
    }
    return largest;
}

/* Turns the shared counts into the local or the hybrid similarity. */
static bool weigh_by_distance(const Matrix *prototypes, const Options *options, double largest,
                              const Matrix *similarity, Task *task) {
    size_t count = prototypes->rows, rank = size_min(options->baseline, count - 1);
    bool hybrid = options->similarity == SIMILARITY_HYBRID;
    NeighborTable table;
    if (!neighbor_table_within(prototypes, rank, &table, task))
        return false;
    for (size_t i = 0; i < count && !task_canceled(task); i++) {
        for (size_t j = 0; j < i; j++) {
            double shared = matrix_row(similarity, i)[j];
            if (hybrid && shared == 0)
                continue;
            double distance = sqrt(squared_distance(matrix_row(prototypes, i),
                                                    matrix_row(prototypes, j), prototypes->cols));
            double local = refined_weight(distance, table.distances[(i + 1) * rank - 1],
                                          table.distances[(j + 1) * rank - 1]);
            matrix_row(similarity, i)[j] = matrix_row(similarity, j)[i] =
                hybrid ? local * exp(shared / largest) : local;
        }
    }
    neighbor_table_free(&table);
    return task_check(task);
}

static bool is_edge(const Matrix *similarity, size_t node, size_t other) {
    return node != other && matrix_row(similarity, node)[other] > 0;
}

static bool compress(const Matrix *similarity, Graph *graph, Error *error) {
    size_t nodes = similarity->rows, entries = 0;
    for (size_t node = 0; node < nodes; node++)
        for (size_t other = 0; other < nodes; other++)
            entries += is_edge(similarity, node, other);
    if (!graph_create(graph, nodes, entries, error))
        return false;
    for (size_t node = 0, entry = 0; node < nodes; node++) {
        for (size_t other = 0; other < nodes; other++) {
            if (is_edge(similarity, node, other)) {
                graph->targets[entry] = other;
                graph->weights[entry++] = (float)matrix_row(similarity, node)[other];
            }
        }
        graph->offsets[node + 1] = entry;
    }
    return true;
}

bool similarity_graph(const Quantization *quantization, const double *weights, size_t points,
                      const Options *options, Graph *graph, Task *task) {
    const Matrix *prototypes = &quantization->prototypes;
    Matrix similarity;
    if (!matrix_create(&similarity, prototypes->rows, prototypes->rows, &task->error))
        return false;
    double largest = count_shared(quantization->nearest, weights, points, &similarity);
    bool counts_only = options->similarity == SIMILARITY_CONN || prototypes->rows == 1;
    bool ok = (counts_only || weigh_by_distance(prototypes, options, largest, &similarity, task)) &&
              compress(&similarity, graph, &task->error);
    matrix_free(&similarity);
    return ok;
}
