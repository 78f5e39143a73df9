#include "core/methods/predict.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/graph/refined.h"
#include "core/learn/neighbor_table.h"
#include "core/learn/trained.h"
#include "core/space/transform.h"

/* Rows are labelled in blocks of about this many neighbours and coordinates. */
enum { BLOCK_ENTRIES = 1 << 18 };
/* The refining rule mostly stops near two baselines, and farther neighbours hardly weigh. */
enum { SEARCHED_BASELINES = 3 };

/* Distances in units of a node's sigma. Within the first, a row is that node but for rounding;
 * past the second from every neighbour, it is an outlier. */
static const double SAME = 1e-7, FAR = 2;

struct Predictor {
    const Clustering *clustering;
    NeighborIndex *index;
    uint32_t *row_of_node; /* one of the node's rows, for its noise mark and confidence */
    TrainedNet model;      /* empty unless a network gives the labels */
};

/* One row's neighbours, nearest first. */
typedef struct {
    const uint32_t *nodes;
    const double *distances;
    size_t count;
} Neighbors;

typedef struct {
    int32_t label;
    float confidence;
} Answer;

Predictor *predictor_create(const Clustering *clustering, Task *task) {
    const Matrix *points = &clustering->points;
    Predictor *predictor;
    if (!NEW_ZEROED(predictor, 1, &task->error))
        return NULL;
    predictor->clustering = clustering;
    predictor->index = neighbor_index_create(points, task);
    if (!predictor->index || !NEW_ZEROED(predictor->row_of_node, points->rows, &task->error) ||
        (clustering->model_size > 0 &&
         !trained_net_open(clustering->model, clustering->model_size, points->cols,
                           &predictor->model, &task->error))) {
        predictor_free(predictor);
        return NULL;
    }
    for (size_t row = clustering->rows; row-- > 0;)
        predictor->row_of_node[clustering->node_of_row[row]] = row;
    return predictor;
}

void predictor_free(Predictor *predictor) {
    if (!predictor)
        return;
    neighbor_index_free(predictor->index);
    free(predictor->row_of_node);
    free(predictor);
}

size_t predictor_memory(const Clustering *clustering) {
    const Matrix *points = &clustering->points;
    return sizeof(Predictor) + points->rows * sizeof(uint32_t) +
           neighbor_index_memory(points->rows, points->cols);
}

static Answer fitted_answer(const Predictor *predictor, uint32_t node) {
    size_t row = predictor->row_of_node[node];
    return (Answer){predictor->clustering->labels[row], predictor->clustering->confidence[row]};
}

/* How far a row lies from the data, in sigmas of the neighbour to which it seems nearest. Outliers
 * have no say, for their wide sigmas would make any place seem near. */
static double remoteness(const Predictor *predictor, Neighbors neighbors) {
    const Clustering *clustering = predictor->clustering;
    double least = INFINITY;
    for (size_t i = 0; i < neighbors.count; i++) {
        uint32_t node = neighbors.nodes[i];
        bool isolated = clustering->graph.offsets[node] == clustering->graph.offsets[node + 1];
        if ((!isolated || clustering->graph.nodes == 1) &&
            fitted_answer(predictor, node).label != LABEL_NOISE)
            least = fmin(least, neighbors.distances[i] / clustering->sigma[node]);
    }
    return least;
}

/* The neighbours' weighted vote, or if `label` is not negative, its share of that vote. `tally`
 * holds a zero for each cluster, before and after. */
static Answer vote(const Clustering *clustering, Neighbors neighbors, int32_t label,
                   double *tally) {
    double sigma = neighbors.distances[size_min(clustering->used.baseline, neighbors.count) - 1];
    double total = 0;
    int32_t winner = clustering->node_labels[neighbors.nodes[0]];
    for (size_t i = 0; i < neighbors.count; i++) {
        uint32_t node = neighbors.nodes[i];
        int32_t choice = clustering->node_labels[node];
        double weight = refined_weight(neighbors.distances[i], sigma, clustering->sigma[node]);
        tally[choice] += weight;
        total += weight;
        winner = tally[choice] > tally[winner] ? choice : winner;
    }
    winner = label >= 0 ? label : winner;
    Answer answer = {winner, (float)(tally[winner] / total)};
    for (size_t i = 0; i < neighbors.count; i++)
        tally[clustering->node_labels[neighbors.nodes[i]]] = 0;
    return answer;
}

static Answer answer_row(const Predictor *predictor, Neighbors neighbors, int32_t network_label,
                         double *tally) {
    const Clustering *clustering = predictor->clustering;
    uint32_t nearest = neighbors.nodes[0];
    Answer fitted = fitted_answer(predictor, nearest), answer = fitted;
    if (neighbors.distances[0] <= SAME * clustering->sigma[nearest])
        return fitted;
    if (clustering->used.method != METHOD_ASC) {
        size_t kept =
            refined_count(neighbors.distances, neighbors.count, clustering->used.baseline);
        neighbors.count = size_min(kept ? kept : neighbors.count, clustering->used.k_max);
        answer = vote(clustering, neighbors, network_label, tally);
    }
    double remote = fmax(remoteness(predictor, neighbors), 1);
    answer.confidence /= (float)(remote * remote);
    if (fitted.label == LABEL_NOISE || (clustering->used.noise == NOISE_MARK && remote > FAR))
        answer.label = LABEL_NOISE;
    return answer;
}

/* An asc job labels a row by its one nearest prototype. */
static size_t searched_count(const Clustering *clustering) {
    if (clustering->used.method == METHOD_ASC)
        return 1;
    return size_min(size_product(SEARCHED_BASELINES, clustering->used.baseline),
                    clustering->points.rows);
}

static bool predict_block(const Predictor *predictor, const Matrix *rows, int32_t *labels,
                          float *confidence, Task *task) {
    const Clustering *clustering = predictor->clustering;
    bool by_network = predictor->model.values != NULL;
    size_t k = searched_count(clustering);
    Matrix points = {0};
    NeighborTable table = {0};
    double *tally = NULL;
    bool ok = NEW_ZEROED(tally, clustering->clusters, &task->error) &&
              transform_apply(&clustering->space.transform, rows, &points, task) &&
              neighbor_table_find(predictor->index, &points, k, &table, task) &&
              (!by_network || trained_net_label(&predictor->model, &points, labels, NULL, task));
    for (size_t row = 0; ok && row < rows->rows; row++) {
        Neighbors neighbors = {table.rows + row * k, table.distances + row * k, k};
        Answer answer = answer_row(predictor, neighbors, by_network ? labels[row] : -1, tally);
        labels[row] = answer.label;
        confidence[row] = answer.confidence;
    }
    matrix_free(&points);
    neighbor_table_free(&table);
    free(tally);
    return ok;
}

bool predict(const Predictor *predictor, const Matrix *rows, int32_t *labels, float *confidence,
             Task *task) {
    size_t cols = predictor->clustering->space.transform.cols;
    if (rows->cols != cols)
        return FAIL(&task->error, ERROR_DATA, "wrong_columns",
                    "The job was fitted on %zu columns, and these rows have %zu.", cols,
                    rows->cols);
    size_t block_rows = BLOCK_ENTRIES / (searched_count(predictor->clustering) + cols) + 1;
    for (size_t first = 0; first < rows->rows; first += block_rows) {
        Matrix block = {size_min(block_rows, rows->rows - first), cols, matrix_row(rows, first)};
        if (!predict_block(predictor, &block, labels + first, confidence + first, task))
            return false;
        task_report(task, (double)(first + block.rows) / (double)rows->rows);
    }
    return true;
}
