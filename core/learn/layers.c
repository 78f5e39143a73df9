#include "core/learn/layers.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

#include "core/base/vectorized.h"

/* The slope below zero, which lets a unit that has gone quiet come back. */
static const float LEAK = 0.01F;

void dense_forward(const float *parameters, Minibatch input, Minibatch output) {
    const float *biases = parameters + input.cols * output.cols;
    for (size_t row = 0; row < output.rows; row++)
        memcpy(batch_row(output, row), biases, output.cols * sizeof *biases);
    cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, input.rows, output.cols, input.cols, 1,
                input.values, input.cols, parameters, output.cols, 1, output.values, output.cols);
}

VECTORIZED static void sum_rows(Minibatch batch, float *restrict sums) {
    memset(sums, 0, batch.cols * sizeof *sums);
    for (size_t row = 0; row < batch.rows; row++)
        for (size_t col = 0; col < batch.cols; col++)
            sums[col] += batch_row(batch, row)[col];
}

void dense_gradient(Minibatch input, Minibatch output_gradient, float *gradient) {
    size_t outputs = output_gradient.cols;
    cblas_sgemm(CblasRowMajor, CblasTrans, CblasNoTrans, input.cols, outputs, input.rows, 1,
                input.values, input.cols, output_gradient.values, outputs, 0, gradient, outputs);
    sum_rows(output_gradient, gradient + input.cols * outputs);
}

void dense_backward(const float *parameters, Minibatch output_gradient, Minibatch input_gradient) {
    size_t inputs = input_gradient.cols, outputs = output_gradient.cols;
    cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasTrans, output_gradient.rows, inputs, outputs, 1,
                output_gradient.values, outputs, parameters, outputs, 0, input_gradient.values,
                inputs);
}

VECTORIZED void rectifier_forward(Minibatch batch) {
    for (size_t i = 0; i < batch.rows * batch.cols; i++) {
        float value = batch.values[i], leaked = LEAK * value;
        batch.values[i] = value > leaked ? value : leaked;
    }
}

VECTORIZED void rectifier_backward(Minibatch output, Minibatch gradient) {
    /* The slope is computed, not chosen, because a choice would keep the loop scalar. */
    for (size_t i = 0; i < output.rows * output.cols; i++)
        gradient.values[i] *= (1 + LEAK) / 2 + copysignf((1 - LEAK) / 2, output.values[i]);
}
