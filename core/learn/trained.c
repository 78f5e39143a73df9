#include "core/learn/trained.h"

#include <float.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/select.h"

/* The array begins with these, and goes on with the parts in the order that lay_out() gives. */
enum { AT_FORMAT, AT_WIDTH, AT_CLUSTERS, HEADER_SIZE };
/* About how many simple operations a row takes. */
enum { ROW_WORK = 100 };
enum { FORMAT = 1, BLOCK_ROWS = 512, COUNT_MAX = 1 << 16 };

/* The unit is set by the radius that holds this share of the points, so outliers cannot move it. */
static const double BULK = 0.9;
/* Past this many of those radii, an input's length grows only with the logarithm. */
static const double LINEAR_RADII = 4;

static size_t size_of(const TrainedNet *model) {
    return HEADER_SIZE + model->network.inputs + 1 + network_size(&model->network) +
           model->clusters * (model->network.outputs + 1);
}

static void lay_out(TrainedNet *model) {
    model->origin = model->values + HEADER_SIZE;
    model->unit = model->origin + model->network.inputs;
    model->network.parameters = model->unit + 1;
    model->centers = model->network.parameters + network_size(&model->network);
    model->labels = model->centers + model->clusters * model->network.outputs;
}

/* The length that an input at the bulk's edge gets; a column's variance is then near 1. */
static double bulk_length(const TrainedNet *model) {
    return sqrt(2 * (double)model->network.inputs);
}

static double distance_to_origin(const TrainedNet *model, const double *point) {
    double sum = 0;
    for (size_t col = 0; col < model->network.inputs; col++)
        sum += (point[col] - model->origin[col]) * (point[col] - model->origin[col]);
    return sqrt(sum);
}

static bool fit_scaling(const TrainedNet *model, const Matrix *points, Task *task) {
    double *values;
    if (!NEW(values, points->rows, &task->error))
        return false;
    for (size_t col = 0; col < points->cols && !task_canceled(task); col++) {
        for (size_t row = 0; row < points->rows; row++)
            values[row] = matrix_row(points, row)[col];
        model->origin[col] = (float)select_rank(values, points->rows, points->rows / 2);
    }
    for (size_t row = 0; row < points->rows; row++)
        values[row] = distance_to_origin(model, matrix_row(points, row));
    double radius = select_rank(values, points->rows, (size_t)(BULK * (double)points->rows));
    *model->unit = (float)fmax(radius / bulk_length(model), FLT_MIN);
    free(values);
    return task_check(task);
}

bool trained_net_create(const Matrix *points, size_t width, size_t clusters, TrainedNet *model,
                        Task *task) {
    *model =
        (TrainedNet){.clusters = clusters, .network = {points->cols, width, clusters - 1, NULL}};
    model->size = size_of(model);
    if (!NEW_ZEROED(model->values, model->size, &task->error))
        return false;
    model->values[AT_FORMAT] = FORMAT;
    model->values[AT_WIDTH] = (float)width;
    model->values[AT_CLUSTERS] = (float)clusters;
    lay_out(model);
    for (size_t center = 0; center < clusters; center++)
        model->labels[center] = (float)center;
    return fit_scaling(model, points, task);
}

static bool is_count(float value) {
    return value >= 2 && value <= COUNT_MAX;
}

bool trained_net_open(float *values, size_t size, size_t cols, TrainedNet *model, Error *error) {
    bool known = size > HEADER_SIZE && values[AT_FORMAT] == FORMAT && is_count(values[AT_WIDTH]) &&
                 is_count(values[AT_CLUSTERS]);
    if (known) {
        *model =
            (TrainedNet){.values = values, .size = size, .clusters = (size_t)values[AT_CLUSTERS]};
        model->network = (NeuralNetwork){cols, (size_t)values[AT_WIDTH], model->clusters - 1, NULL};
    }
    if (!known || size_of(model) != size)
        return FAIL(error, ERROR_INTERNAL, "unreadable_model",
                    "This version of Kith cannot read the job's network. Run the job again.");
    lay_out(model);
    return true;
}

bool trained_net_inputs(const TrainedNet *model, const Matrix *points, Minibatch *inputs,
                        Error *error) {
    *inputs = (Minibatch){points->rows, points->cols, NULL};
    if (!NEW(inputs->values, points->rows * points->cols, error))
        return false;
    double linear_reach = LINEAR_RADII * bulk_length(model) * *model->unit;
    for (size_t row = 0; row < points->rows; row++) {
        const double *point = matrix_row(points, row);
        double excess = fmax(distance_to_origin(model, point) / linear_reach, 1);
        double factor = (1 + log(excess)) / excess / *model->unit;
        for (size_t col = 0; col < points->cols; col++)
            batch_row(*inputs, row)[col] = (float)((point[col] - model->origin[col]) * factor);
    }
    return true;
}

static int32_t label_of(const TrainedNet *model, const double *output) {
    size_t best = 0, size = model->network.outputs;
    double least = INFINITY;
    for (size_t center = 0; center < model->clusters; center++) {
        const float *position = model->centers + center * size;
        double squared = 0;
        for (size_t col = 0; col < size; col++)
            squared += (output[col] - position[col]) * (output[col] - position[col]);
        if (squared < least) {
            least = squared;
            best = center;
        }
    }
    return (int32_t)model->labels[best];
}

static bool label_block(const TrainedNet *model, const Matrix *points, size_t first,
                        int32_t *labels, const Matrix *embedding) {
    Matrix block = {size_min(BLOCK_ROWS, points->rows - first), points->cols,
                    matrix_row(points, first)};
    Minibatch inputs = {0};
    Matrix outputs = {0};
    Error error;
    bool ok = trained_net_inputs(model, &block, &inputs, &error) &&
              matrix_create(&outputs, block.rows, model->network.outputs, &error) &&
              network_apply(&model->network, inputs, &outputs, &error);
    for (size_t i = 0; ok && i < block.rows; i++) {
        labels[first + i] = label_of(model, matrix_row(&outputs, i));
        if (embedding) {
            double *coordinates = matrix_row(embedding, first + i);
            coordinates[0] = 1;
            memcpy(coordinates + 1, matrix_row(&outputs, i), outputs.cols * sizeof *coordinates);
        }
    }
    free(inputs.values);
    matrix_free(&outputs);
    return ok;
}

bool trained_net_label(const TrainedNet *model, const Matrix *points, int32_t *labels,
                       const Matrix *embedding, Task *task) {
    bool ok = true;
#pragma omp parallel for num_threads(task_threads(task, points->rows *ROW_WORK)) reduction(&& : ok)
    for (size_t first = 0; first < points->rows; first += BLOCK_ROWS)
        ok = ok && (task_canceled(task) || label_block(model, points, first, labels, embedding));
    return (ok || FAIL_MEMORY(&task->error)) && task_check(task);
}
