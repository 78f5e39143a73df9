/* A feed-forward network: three rectified dense layers of one width, and a linear one. */
#pragma once

#include "core/base/matrix.h"
#include "core/base/random.h"
#include "core/learn/layers.h"

enum { NETWORK_LAYERS = 4 };

typedef struct {
    size_t inputs, width, outputs;
    float *parameters; /* layer after layer */
} NeuralNetwork;

/* The number of parameters. */
size_t network_size(const NeuralNetwork *network);

/* Allocates the parameters of a network whose shape is set, and draws them so that each unit bends
 * at one of the rows of `samples`. */
bool network_create(NeuralNetwork *network, Minibatch samples, Random *random, Error *error);
void network_free(NeuralNetwork *network);

/* Where a layer's parameters begin. */
float *network_layer(const NeuralNetwork *network, size_t layer);

/* One batch on its way through a network. The caller fills values[0], and after the forward pass
 * gradients[NETWORK_LAYERS]. */
typedef struct {
    Minibatch values[NETWORK_LAYERS + 1];    /* the input, and each layer's output */
    Minibatch gradients[NETWORK_LAYERS + 1]; /* at each of those but the input */
} Pass;

bool pass_create(Pass *pass, const NeuralNetwork *network, size_t rows, Error *error);
void pass_free(Pass *pass);

/* Returns the outputs, which live in the pass. */
Minibatch network_forward(const NeuralNetwork *network, const Pass *pass);

/* Fills the gradient of every parameter. */
void network_backward(const NeuralNetwork *network, const Pass *pass, float *gradient);

/* The forward pass over any number of rows. `outputs` has room for as many. */
bool network_apply(const NeuralNetwork *network, Minibatch inputs, const Matrix *outputs,
                   Error *error);
