#include "core/model/predict.h"

#include "core/base/select.h"
#include "core/learn/neighbor_table.h"
#include "core/model/network.h"
#include "core/model/sample.h"
#include "core/model/vote.h"
#include "core/space/reduce_locate.h"

/* Rows are labelled in blocks of about this many neighbours and coordinates. */
enum { BLOCK_ENTRIES = 1 << 19 };
enum { CALIBRATION_ROWS = 1000, VOTE_WORK = 32 };
/* The share of the fitted rows that define a model's reach. */
static const double WITHIN_REACH = 0.98;

/* It has either an index or a locator. */
struct Predictor {
    const Model *model;
    NeighborIndex *index;
    Locator *locator;
};

Predictor *predictor_create(const Model *model, Task *task) {
    const Landmarks *landmarks = &model->landmarks;
    Predictor *predictor;
    if (!NEW_ZEROED(predictor, 1, &task->error))
        return NULL;
    predictor->model = model;
    if (model->neighbors > 0)
        predictor->index = neighbor_index_create(&landmarks->points, task);
    else
        predictor->locator = locator_create(&landmarks->points, landmarks->labels, model->clusters,
                                            landmarks->masses, task);
    if ((predictor->index || predictor->locator) && model_check_network(model, &task->error))
        return predictor;
    predictor_free(predictor);
    return NULL;
}

void predictor_free(Predictor *predictor) {
    if (!predictor)
        return;
    neighbor_index_free(predictor->index);
    locator_free(predictor->locator);
    free(predictor);
}

size_t predictor_memory(const Model *model) {
    const Matrix *points = &model->landmarks.points;
    return sizeof(Predictor) +
           (model->neighbors ? neighbor_index_memory : locator_memory)(points->rows, points->cols);
}

static bool prediction_create(Prediction *prediction, size_t rows, Error *error) {
    *prediction = (Prediction){.rows = rows};
    return NEW(prediction->labels, rows, error) && NEW(prediction->confidence, rows, error) &&
           NEW(prediction->remoteness, rows, error);
}

void prediction_free(Prediction *prediction) {
    free(prediction->labels);
    free(prediction->confidence);
    free(prediction->remoteness);
    *prediction = (Prediction){0};
}

size_t prediction_outside(const Prediction *prediction) {
    size_t outside = 0;
    for (size_t row = 0; row < prediction->rows; row++)
        outside += prediction->remoteness[row] > OUTSIDE_REMOTENESS;
    return outside;
}

/* Some rows of a dataset, whose cells are the points themselves if there is no space. */
typedef struct {
    const Space *space;
    const Dataset *data;
    size_t first, count;
} Block;

static Dataset rows_of(Block block) {
    Dataset rows = *block.data;
    rows.rows = block.count;
    if (rows.singles)
        rows.singles += block.first * rows.cols;
    else
        rows.values += block.first * rows.cols;
    rows.weights = NULL;
    return rows;
}

static bool locate(const Predictor *predictor, Block block, NeighborTable *table, Task *task) {
    Dataset rows = rows_of(block);
    float *distances = NULL;
    table->k = 1;
    bool ok = NEW(table->rows, block.count, &task->error) &&
              NEW(table->distances, block.count, &task->error) &&
              NEW(distances, block.count, &task->error) &&
              locator_find(predictor->locator, block.space, &rows, table->rows, distances, task);
    for (size_t row = 0; ok && row < block.count; row++)
        table->distances[row] = distances[row];
    free(distances);
    return ok;
}

/* Finds `spare` more than may vote, if it can. A network fills `labels`, unless that is NULL. */
static bool find_neighbors(const Predictor *predictor, Block block, size_t spare,
                           NeighborTable *table, int32_t *labels, Task *task) {
    const Model *model = predictor->model;
    if (predictor->locator)
        return locate(predictor, block, table, task);
    size_t k = size_min(model->neighbors + spare, model->landmarks.points.rows);
    Dataset rows = rows_of(block);
    Matrix points = block.space ? (Matrix){0} : dataset_matrix(&rows);
    bool ok = (!block.space ||
               space_apply(block.space, block.data, block.first, block.count, &points, task)) &&
              neighbor_table_find(predictor->index, &points, k, table, task) &&
              (!labels || model_network_label(model, &points, labels, task));
    if (block.space)
        matrix_free(&points);
    return ok;
}

static Neighbors neighbors_of(const NeighborTable *table, size_t row) {
    return (Neighbors){table->rows + row * table->k, table->distances + row * table->k, table->k};
}

static bool label_block(const Predictor *predictor, const Electorate *electorate, Block block,
                        Prediction *prediction, Task *task) {
    int32_t *given = predictor->index && predictor->model->network_size
                         ? prediction->labels + block.first
                         : NULL;
    NeighborTable table = {0};
    bool ok = find_neighbors(predictor, block, 0, &table, given, task);
    size_t rows = ok ? block.count : 0;
#pragma omp parallel for num_threads(                                                              \
    task_threads(task, VOTE_WORK *rows *(table.k + block.data->cols)))
    for (size_t row = 0; row < rows; row++) {
        VoteOutcome answer =
            vote_on(electorate, neighbors_of(&table, row), given ? given[row] : -1);
        prediction->labels[block.first + row] = answer.label;
        prediction->confidence[block.first + row] =
            answer.confidence * row_coverage(block.space, block.data, block.first + row);
        prediction->remoteness[block.first + row] = answer.remoteness;
    }
    neighbor_table_free(&table);
    return ok;
}

/* A locator makes its own small blocks of points. */
static size_t block_rows(const Model *model, const Dataset *data) {
    size_t entries =
        model->neighbors ? model->neighbors + model->landmarks.points.cols + data->cols : 2;
    return BLOCK_ENTRIES / entries + 1;
}

static bool label_rows(const Predictor *predictor, const Space *space, const Dataset *data,
                       size_t clusters, Prediction *prediction, Task *task) {
    size_t step = block_rows(predictor->model, data);
    Electorate electorate;
    bool ok = electorate_open(&electorate, predictor->model, clusters, task) &&
              prediction_create(prediction, data->rows, &task->error);
    electorate.marks_noise &= space != NULL;
    for (size_t first = 0; ok && first < data->rows; first += step) {
        Block block = {space, data, first, size_min(step, data->rows - first)};
        ok = label_block(predictor, &electorate, block, prediction, task);
    }
    electorate_free(&electorate);
    if (!ok)
        prediction_free(prediction);
    return ok;
}

bool model_predict(const Predictor *predictor, const Dataset *data, size_t clusters,
                   Prediction *prediction, Task *task) {
    const Space *space = &predictor->model->space;
    *prediction = (Prediction){0};
    if (data->cols != space_columns(space))
        return FAIL(&task->error, ERROR_DATA, "wrong_columns",
                    "The model was fitted on %zu columns, and these rows have %zu.",
                    space_columns(space), data->cols);
    return label_rows(predictor, space, data, clusters, prediction, task);
}

bool model_place(const Predictor *predictor, const Matrix *points, Prediction *prediction,
                 Task *task) {
    Dataset data = dataset_of(points);
    *prediction = (Prediction){0};
    return label_rows(predictor, NULL, &data, 0, prediction, task);
}

static bool sample_cells(const Dataset *data, Matrix *cells, Error *error) {
    size_t count = size_min(data->rows, CALIBRATION_ROWS);
    if (!matrix_reserve(cells, count, data->cols, error))
        return false;
    for (size_t i = 0; i < count; i++)
        dataset_read(data, sampled_row(i, count, data->rows), 1, matrix_row(cells, i));
    return true;
}

/* In sigmas, for each sampled row that has another landmark than its own. Tells their number. */
static size_t held_out_distances(const Model *model, const NeighborTable *table, size_t rows,
                                 double *distances) {
    size_t count = 0;
    for (size_t row = 0; row < rows; row++) {
        Neighbors all = neighbors_of(table, row);
        size_t own = is_landmark(model, all);
        Neighbors others = {all.landmarks + own, all.distances + own,
                            size_min(all.count - own, size_max(model->neighbors, 1))};
        distances[count] = others.count ? sigmas_away(model, others) : INFINITY;
        count += isfinite(distances[count]);
    }
    return count;
}

bool model_calibrate(Model *model, const Dataset *data, double *outside, Task *task) {
    Matrix cells = {0};
    NeighborTable table = {0};
    double distances[CALIBRATION_ROWS];
    Predictor *predictor = predictor_create(model, task);
    bool ok = predictor && sample_cells(data, &cells, &task->error);
    Dataset sample = dataset_of(&cells);
    sample.features = data->features;
    ok = ok && find_neighbors(predictor, (Block){&model->space, &sample, 0, sample.rows}, 1, &table,
                              NULL, task);
    size_t count = ok ? held_out_distances(model, &table, sample.rows, distances) : 0;
    size_t rank = (size_t)(WITHIN_REACH * ((double)count - 1));
    model->reach = count ? fmax(select_rank(distances, count, rank), 1) : 1;
    *outside = 0;
    for (size_t i = 0; i < count; i++)
        *outside += (distances[i] > OUTSIDE_REMOTENESS * model->reach) / (double)count;
    predictor_free(predictor);
    matrix_free(&cells);
    neighbor_table_free(&table);
    return ok;
}
