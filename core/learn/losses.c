#include "core/learn/losses.h"

#include <float.h>
#include <math.h>

static float squared_gap(Minibatch outputs, size_t pair) {
    const float *first = batch_row(outputs, 2 * pair), *second = first + outputs.cols;
    float sum = 0;
    for (size_t col = 0; col < outputs.cols; col++)
        sum += (first[col] - second[col]) * (first[col] - second[col]);
    return sum;
}

/* Sets a pair's gradient from the slope of its loss against its squared distance. */
static void set_gradient(Minibatch outputs, size_t pair, float slope, Minibatch gradient) {
    const float *first = batch_row(outputs, 2 * pair), *second = first + outputs.cols;
    float *restrict result = batch_row(gradient, 2 * pair);
    float factor = 4 * slope / (float)outputs.rows;
    for (size_t col = 0; col < outputs.cols; col++) {
        result[col] = factor * (first[col] - second[col]);
        result[outputs.cols + col] = -result[col];
    }
}

double contrastive_loss(Minibatch outputs, const float *alike, Minibatch gradient) {
    size_t pairs = outputs.rows / 2;
    double sum = 0;
    for (size_t pair = 0; pair < pairs; pair++) {
        float distance = sqrtf(squared_gap(outputs, pair));
        float excess = alike[pair] > 0 ? distance : distance < 1 ? distance - 1 : 0;
        sum += excess * excess;
        set_gradient(outputs, pair, excess / (distance + FLT_EPSILON), gradient);
    }
    return sum / (double)pairs;
}

double spectral_loss(Minibatch outputs, const float *weights, Minibatch gradient) {
    size_t pairs = outputs.rows / 2;
    double sum = 0;
    for (size_t pair = 0; pair < pairs; pair++) {
        sum += weights[pair] * squared_gap(outputs, pair);
        set_gradient(outputs, pair, weights[pair], gradient);
    }
    return sum / (double)pairs;
}
