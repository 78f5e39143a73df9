#include "core/learn/siamese.h"

#include "core/base/memory.h"
#include "core/graph/refined.h"
#include "core/learn/neighbor_table.h"

/* As in the refined graph, a link that one end refuses is likely to join two clusters. It keeps a
 * little weight so that no point is left without an edge. */
static const float ONE_WAY_SHARE = 0.01F;

static bool label_pairs(const Pairs *pairs, Examples *examples, Error *error) {
    size_t positives = pairs->positive_count;
    if (!examples_create(examples, positives + pairs->negative_count, error))
        return false;
    for (size_t i = 0; i < examples->count; i++) {
        examples->pairs[i] = i < positives ? pairs->positive[i] : pairs->negative[i - positives];
        examples->targets[i] = i < positives;
    }
    return true;
}

/* The distance to a point's neighbour of some rank from 1, or to its last. */
static float distance_at(const NeighborTable *table, size_t point, size_t rank) {
    return (float)table->distances[point * table->k + size_min(rank, table->k) - 1];
}

static float affinity(const NeighborTable *table, Pair pair, float distance) {
    float weight = refined_weight(distance, distance_at(table, pair.anchor, PAPER_BASELINE),
                                  distance_at(table, pair.other, PAPER_BASELINE));
    return distance <= distance_at(table, pair.other, table->k) ? weight : ONE_WAY_SHARE * weight;
}

static bool join_nearest(const Matrix *points, Examples *edges, Task *task) {
    size_t k = size_min(AFFINITY_NEIGHBORS, points->rows - 1);
    NeighborTable table;
    bool ok = neighbor_table_within(points, k, &table, task) &&
              examples_create(edges, points->rows * k, &task->error);
    for (size_t i = 0; ok && i < edges->count; i++) {
        edges->pairs[i] = (Pair){i / k, table.rows[i]};
        edges->targets[i] = affinity(&table, edges->pairs[i], (float)table.distances[i]);
    }
    neighbor_table_free(&table);
    return ok;
}

bool siamese_affinities(Minibatch inputs, const Pairs *pairs, Schedule schedule, Random *random,
                        Examples *edges, Task *task) {
    Objective objective = {contrastive_loss, false};
    Examples examples = {0};
    NeuralNetwork network = {inputs.cols, schedule.width, SIAMESE_OUTPUTS, NULL};
    Matrix outputs = {0};
    *edges = (Examples){0};
    bool ok = label_pairs(pairs, &examples, &task->error) &&
              network_create(&network, inputs, random, &task->error) &&
              train(inputs, &examples, objective, schedule, random, &network, task) &&
              matrix_create(&outputs, inputs.rows, network.outputs, &task->error) &&
              network_apply(&network, inputs, &outputs, &task->error) &&
              join_nearest(&outputs, edges, task);
    examples_free(&examples);
    network_free(&network);
    matrix_free(&outputs);
    return ok;
}
