#include "core/learn/spectral_network.h"

#include <cblas.h>
#include <lapacke.h>

#include "core/base/memory.h"
#include "core/learn/orthonormal.h"

/* The orthonormal layer's pass over all the inputs at once. */
static bool orthonormalize_all(const NeuralNetwork *network, Minibatch inputs, Orthonormal *layer,
                               Error *error) {
    Matrix outputs = {0};
    Minibatch batch = {inputs.rows, network->outputs, NULL};
    bool ok = matrix_create(&outputs, batch.rows, batch.cols, error) &&
              NEW(batch.values, batch.rows * batch.cols, error) &&
              network_apply(network, inputs, &outputs, error);
    for (size_t i = 0; ok && i < batch.rows * batch.cols; i++)
        batch.values[i] = (float)outputs.values[i];
    ok = ok && orthonormal_create(layer, batch.rows, batch.cols, error) &&
         (orthonormal_forward(layer, batch) || FAIL_TRAINING(error));
    matrix_free(&outputs);
    free(batch.values);
    return ok;
}

/* Fills the upper triangle of the Laplacian within the span of the outputs. A direction in which
 * they do not vary would look perfectly smooth, so it is given the value 1. */
static void project_laplacian(const Matrix *outputs, const Examples *edges, double *step,
                              Matrix *laplacian, Task *task) {
    size_t size = outputs->cols;
    double total = 0;
    for (size_t i = 0; i < edges->count; i++)
        total += edges->targets[i];
    for (size_t col = 0; col < size; col++)
        matrix_row(laplacian, col)[col] = 1;
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, size, outputs->rows,
                -1 / (double)outputs->rows, outputs->values, size, 1, laplacian->values, size);
    for (size_t i = 0; i < edges->count && !task_canceled(task); i++) {
        for (size_t col = 0; col < size; col++)
            step[col] = matrix_row(outputs, edges->pairs[i].anchor)[col] -
                        matrix_row(outputs, edges->pairs[i].other)[col];
        cblas_dsyr(CblasColMajor, CblasLower, size, edges->targets[i] / (2 * total), step, 1,
                   laplacian->values, size);
    }
}

/* The Rayleigh-Ritz step. LAPACK is handed its workspace, so it can fail only to converge. */
static bool find_ritz_pairs(const Matrix *outputs, const Examples *edges, Matrix *vectors,
                            double *values, Task *task) {
    size_t size = outputs->cols, room = 3 * size;
    double *scratch;
    if (!NEW(scratch, room, &task->error))
        return false;
    project_laplacian(outputs, edges, scratch, vectors, task);
    bool ok =
        task_check(task) && (LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'L', size, vectors->values,
                                                size, values, scratch, room) == 0 ||
                             FAIL_TRAINING(&task->error));
    free(scratch);
    return ok;
}

/* Makes the last layer give, on its own, the orthonormal outputs times the first `kept` vectors. */
static bool fold_into_last_layer(NeuralNetwork *network, const Orthonormal *layer, Matrix *vectors,
                                 size_t kept, Error *error) {
    size_t size = network->outputs;
    float *parameters = network_layer(network, NETWORK_LAYERS - 1);
    double *old;
    if (!NEW(old, size, error))
        return false;
    cblas_dtrmm(CblasRowMajor, CblasRight, CblasUpper, CblasTrans, CblasNonUnit, kept, size, 1,
                layer->whitening, size, vectors->values, size);
    for (size_t row = 0; row <= network->width; row++) {
        for (size_t col = 0; col < size; col++)
            old[col] =
                parameters[row * size + col] - (row == network->width ? layer->mean[col] : 0);
        for (size_t col = 0; col < kept; col++)
            parameters[row * kept + col] =
                (float)cblas_ddot(size, old, 1, matrix_row(vectors, col), 1);
    }
    network->outputs = kept;
    free(old);
    return true;
}

/* Leaves the network with the `kept` smoothest orthonormal combinations of its outputs. */
static bool keep_smoothest(NeuralNetwork *network, Minibatch inputs, const Examples *edges,
                           size_t kept, double *eigenvalues, Task *task) {
    Error *error = &task->error;
    size_t size = network->outputs;
    Orthonormal layer = {0};
    Matrix vectors = {0};
    double *values = NULL;
    bool ok = orthonormalize_all(network, inputs, &layer, error) &&
              matrix_create(&vectors, size, size, error) && NEW(values, size, error) &&
              find_ritz_pairs(&(Matrix){inputs.rows, size, layer.output}, edges, &vectors, values,
                              task) &&
              fold_into_last_layer(network, &layer, &vectors, kept, error);
    for (size_t i = 0; ok && i < kept; i++)
        eigenvalues[i] = fmax(values[i], 0);
    orthonormal_free(&layer);
    matrix_free(&vectors);
    free(values);
    return ok;
}

bool spectral_network_train(Minibatch inputs, const Examples *edges, size_t outputs,
                            Schedule schedule, Random *random, NeuralNetwork *network,
                            double *eigenvalues, Task *task) {
    Objective objective = {spectral_loss, true};
    *network = (NeuralNetwork){inputs.cols, schedule.width, outputs + SPARE_OUTPUTS, NULL};
    return network_create(network, inputs, random, &task->error) &&
           train(inputs, edges, objective, schedule, random, network, task) &&
           keep_smoothest(network, inputs, edges, outputs, eigenvalues, task);
}
