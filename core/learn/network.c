#include "core/learn/network.h"

#include <string.h>

#include "core/base/memory.h"

enum { BLOCK_ROWS = 128 };

static size_t inputs_of(const NeuralNetwork *network, size_t layer) {
    if (layer == 0)
        return network->inputs;
    return layer < NETWORK_LAYERS ? network->width : network->outputs;
}

static size_t offset_of(const NeuralNetwork *network, size_t layer) {
    size_t offset = 0;
    for (size_t earlier = 0; earlier < layer; earlier++)
        offset += dense_size(inputs_of(network, earlier), inputs_of(network, earlier + 1));
    return offset;
}

size_t network_size(const NeuralNetwork *network) {
    return offset_of(network, NETWORK_LAYERS);
}

float *network_layer(const NeuralNetwork *network, size_t layer) {
    return network->parameters + offset_of(network, layer);
}

/* Weights as He and others (2015) draw them. Unit i gets the bias that makes it 0 at row i. */
static void draw_layer(float *parameters, Minibatch input, Minibatch output, Random *random) {
    double deviation = sqrt(2 / (double)input.cols);
    float *biases = parameters + input.cols * output.cols;
    for (size_t i = 0; i < input.cols * output.cols; i++)
        parameters[i] = (float)(deviation * random_normal(random));
    dense_forward(parameters, input, output);
    for (size_t unit = 0; unit < output.cols; unit++)
        biases[unit] = -batch_row(output, unit % output.rows)[unit];
    dense_forward(parameters, input, output);
    rectifier_forward(output);
}

bool network_create(NeuralNetwork *network, Minibatch samples, Random *random, Error *error) {
    Pass pass = {0};
    bool ok = NEW_ZEROED(network->parameters, network_size(network), error) &&
              pass_create(&pass, network, network->width, error);
    for (size_t row = 0; ok && row < network->width; row++)
        memcpy(batch_row(pass.values[0], row),
               batch_row(samples, random_below(random, samples.rows)),
               samples.cols * sizeof *samples.values);
    for (size_t layer = 0; ok && layer < NETWORK_LAYERS; layer++)
        draw_layer(network_layer(network, layer), pass.values[layer], pass.values[layer + 1],
                   random);
    pass_free(&pass);
    return ok;
}

void network_free(NeuralNetwork *network) {
    free(network->parameters);
    *network = (NeuralNetwork){0};
}

bool pass_create(Pass *pass, const NeuralNetwork *network, size_t rows, Error *error) {
    *pass = (Pass){0};
    for (size_t layer = 0; layer <= NETWORK_LAYERS; layer++) {
        size_t cols = inputs_of(network, layer);
        pass->values[layer] = pass->gradients[layer] = (Minibatch){rows, cols, NULL};
        if (!NEW(pass->values[layer].values, rows * cols, error) ||
            (layer > 0 && !NEW(pass->gradients[layer].values, rows * cols, error))) {
            pass_free(pass);
            return false;
        }
    }
    return true;
}

void pass_free(Pass *pass) {
    for (size_t layer = 0; layer <= NETWORK_LAYERS; layer++) {
        free(pass->values[layer].values);
        free(pass->gradients[layer].values);
    }
    *pass = (Pass){0};
}

Minibatch network_forward(const NeuralNetwork *network, const Pass *pass) {
    for (size_t layer = 0; layer < NETWORK_LAYERS; layer++) {
        if (layer > 0)
            rectifier_forward(pass->values[layer]);
        dense_forward(network_layer(network, layer), pass->values[layer], pass->values[layer + 1]);
    }
    return pass->values[NETWORK_LAYERS];
}

void network_backward(const NeuralNetwork *network, const Pass *pass, float *gradient) {
    for (size_t layer = NETWORK_LAYERS; layer-- > 0;) {
        Minibatch above = pass->gradients[layer + 1];
        dense_gradient(pass->values[layer], above, gradient + offset_of(network, layer));
        if (layer > 0) {
            dense_backward(network_layer(network, layer), above, pass->gradients[layer]);
            rectifier_backward(pass->values[layer], pass->gradients[layer]);
        }
    }
}

bool network_apply(const NeuralNetwork *network, Minibatch inputs, const Matrix *outputs,
                   Error *error) {
    Pass pass;
    if (!pass_create(&pass, network, size_min(inputs.rows, BLOCK_ROWS), error))
        return false;
    for (size_t first = 0; first < inputs.rows; first += BLOCK_ROWS) {
        size_t rows = size_min(inputs.rows - first, BLOCK_ROWS);
        for (size_t layer = 0; layer <= NETWORK_LAYERS; layer++)
            pass.values[layer].rows = rows;
        memcpy(pass.values[0].values, batch_row(inputs, first), rows * inputs.cols * sizeof(float));
        Minibatch block = network_forward(network, &pass);
        for (size_t i = 0; i < rows * block.cols; i++)
            matrix_row(outputs, first)[i] = block.values[i];
    }
    pass_free(&pass);
    return true;
}
