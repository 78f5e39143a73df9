/* The layers that both networks are made of, each with its backward pass. */
#pragma once

#include <stddef.h>

/* One sample a row, in single precision. The values belong to someone else. */
typedef struct {
    size_t rows, cols;
    float *values;
} Minibatch;

static inline float *batch_row(Minibatch batch, size_t row) {
    return batch.values + row * batch.cols;
}

/* A dense layer's parameters are one row of weights an input, and then a row of biases. */
static inline size_t dense_size(size_t inputs, size_t outputs) {
    return (inputs + 1) * outputs;
}

void dense_forward(const float *parameters, Minibatch input, Minibatch output);

/* From the gradient at the output, the gradient of the parameters. */
void dense_gradient(Minibatch input, Minibatch output_gradient, float *gradient);

/* From the gradient at the output, the gradient at the input. */
void dense_backward(const float *parameters, Minibatch output_gradient, Minibatch input_gradient);

/* The leaky rectifier, in place. */
void rectifier_forward(Minibatch batch);

/* Turns the gradient at `output` into the gradient at the input, in place. */
void rectifier_backward(Minibatch output, Minibatch gradient);
